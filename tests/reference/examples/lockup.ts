import { expect } from "vitest";
import { U64_MAX } from "../../../runtime/protocol/u64.js";
import { ALICE } from "../session.js";
import { BOB, type Deployed, type Stage } from "./stage.js";

const SOURCE = "examples/lockup";
const QUARTER = 10n ** 12n;
const TOTAL = 4n * QUARTER;
/** A session's own clock stays within day 0. */
const day = (count: number) => 4_000_000_000 + count * 86_400;

/** A quarter on day 0, a lock until day 31, and then three monthly quarters. */
function terms(owner: string): unknown[] {
  return [owner, TOTAL, day(1), day(31), QUARTER, day(0), day(31), day(121), 90, false, true];
}

export async function lockup(stage: Stage): Promise<Deployed> {
  const { session } = stage;
  const performance = { blocksPerEpoch: 100, proposedBlocks: new Map([[ALICE, 100]]) };
  const endEpoch = () => session.send([{ kind: "NextEpoch" }], { performance });

  await stage.refuse(SOURCE, terms(BOB), TOTAL - 1n);
  const deployed = await stage.deploy(SOURCE, terms(BOB), TOTAL);
  const owned = deployed.with({ from: BOB });
  const claimable = (time: number) => owned.view("available_to_claim", time) as bigint;
  expect(owned.view("phase", day(1))).toBe("Locked");
  deployed.fails("claim_unlocked_tokens", 1n);
  owned.succeeds("claim_unlocked_tokens", QUARTER);

  owned.fails("create_deposit", BOB, QUARTER, false);
  owned.succeeds("create_deposit", ALICE, QUARTER, false);
  owned.succeeds("topup_deposit", ALICE, QUARTER);
  owned.fails("topup_deposit", ALICE, QUARTER + 1n);
  owned.succeeds("set_deposit_settings", ALICE, true);
  owned.succeeds("stake_deposit", ALICE, QUARTER);
  endEpoch();
  endEpoch();
  const reward = claimable(day(0));
  expect(reward).toBeGreaterThan(0n);
  expect(owned.view("balance_in_deposit")).toBe(2n * QUARTER + reward);

  // What is staked stays behind.
  owned.succeeds("withdraw_deposit", ALICE, U64_MAX);
  expect(owned.view("balance_in_deposit")).toBe(QUARTER + reward);
  owned.fails("claim_unlocked_tokens", reward + 1n);
  owned.succeeds("unstake_deposit", ALICE, U64_MAX);
  owned.fails("withdraw_deposit", ALICE, U64_MAX);
  endEpoch();
  owned.with({ timestamp: day(61) }).succeeds("claim_unlocked_tokens", claimable(day(61)));
  expect(owned.view("overview", day(61))).toMatchObject({ unlocked: 0n, phase: "Vesting" });

  await deferTwice(stage);
  return deployed;
}

/** An owner that is a contract tries to use the moment before a deferred command has run. */
async function deferTwice(stage: Stage): Promise<void> {
  const batch = await stage.deploy("tests/reference/examples/batch.ts");
  const owned = await stage.deploy(SOURCE, terms(batch.address), TOTAL);
  function run(...calls: [method: string, ...values: unknown[]][]) {
    const methods = calls.map(([method]) => method);
    const args = calls.map((call) => owned.command(...call).arguments);
    return ["run", owned.address, methods, args] as const;
  }
  const deposit = (): [string, ...unknown[]] => ["create_deposit", ALICE, 3n * QUARTER, false];
  batch.fails(...run(deposit(), ["topup_deposit", ALICE, QUARTER]));
  batch.fails(...run(deposit(), ["claim_unlocked_tokens", QUARTER + 1n]));
  batch.succeeds(...run(deposit(), ["claim_unlocked_tokens", QUARTER]));
  batch.fails(...run(["withdraw_deposit", ALICE, QUARTER], ["claim_unlocked_tokens", 1n]));
  batch.succeeds(...run(["withdraw_deposit", ALICE, QUARTER]));
  expect(owned.view("overview", day(0))).toMatchObject({ balance: QUARTER, unlocked: 0n });
}
