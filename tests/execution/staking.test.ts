import { describe, expect, test } from "vitest";
import { issuanceRate, poolReward } from "../../runtime/execution/epoch.js";
import { Chain, type Command, UndefinedOutcomeError } from "../../runtime/index.js";
import { defer, script, SCRIPTED } from "./script.js";

const XPLL = 100_000_000n;
const ALL = 2n ** 64n - 1n;
const amountOf = (bytes: Uint8Array) => Buffer.from(bytes).readBigUInt64LE();

test("issuance is 0.85 ^ (epoch / 365), rounded to four places, for all 3,650 epochs", () => {
  // In whole numbers: (factor - 0.5) ^ 365 <= 10000 ^ 365 * 0.85 ^ epoch < (factor + 0.5) ^ 365.
  let [exact, scale] = [20_000n ** 365n, 1n];
  for (let epoch = 0n; epoch < 3650n; epoch++, exact *= 17n, scale *= 20n) {
    const twice = (2n * issuanceRate(epoch)) / 835n;
    expect((twice - 1n) ** 365n * scale <= exact && exact < (twice + 1n) ** 365n * scale).toBe(
      true,
    );
  }
  expect(issuanceRate(3650n)).toBe(1_500_000n);
});

test("the largest reward is the one that pchain-runtime's tests assert", () => {
  expect(poolReward(0n, ALL, 8640, 1)).toBe(4_220_008_575_766_431n);
  expect(poolReward(0n, ALL, 8640, 8640)).toBe(4_220_008_575_766_431n);
  expect(poolReward(0n, ALL, 1, 0)).toBe(0n);
});

describe.each(["v1", "v2"] as const)("in %s", (protocol) => {
  async function setUp() {
    const chain = await Chain.create({ protocol });
    const operator = chain.accounts[0]!.address;
    const send = (from: string, ...commands: Command[]) =>
      chain.send(commands, { from }).outcomes.at(-1)!;
    send("alice", { kind: "CreatePool", commissionRate: 10 });
    const joining: Command[] = [
      { kind: "CreateDeposit", operator, balance: 365_000n * XPLL, autoStakeRewards: false },
      { kind: "StakeDeposit", operator, maxAmount: ALL },
    ];
    const withdraw: Command = { kind: "WithdrawDeposit", operator, maxAmount: ALL };
    return { chain, operator, send, joining, withdraw };
  }

  test("a stake earns its reward less commission, and is locked for two epochs", async () => {
    const { chain, operator, send, joining, withdraw } = await setUp();
    send("bob", ...joining);
    expect(chain.nextEpoch().validatorChanges!.updated).toEqual([
      { operator, power: 365_000n * XPLL },
    ]);
    send("bob", { kind: "UnstakeDeposit", operator, maxAmount: ALL });
    expect(send("bob", withdraw).error).toMatch(/36500000000000 are locked/);

    expect(chain.nextEpoch().validatorChanges!.removed).toEqual([operator]);
    // A 365th of the stake, at 8.35% times 0.9996 for epoch 1.
    const reward = (1000n * XPLL * 835n * 9996n) / 10n ** 8n;
    expect(amountOf(send("alice", withdraw).returnValue)).toBe(reward / 10n);
    expect(amountOf(send("bob", withdraw).returnValue)).toBe(reward - reward / 10n);

    chain.nextEpoch();
    expect(amountOf(send("bob", withdraw).returnValue)).toBe(365_000n * XPLL);
  });

  test("a contract's deferred commands run after it, as the contract, and can fail it", async () => {
    const { chain, joining } = await setUp();
    const { address } = chain.deploy(SCRIPTED);
    const key = Uint8Array.of(1);
    const args = script(...joining.map(defer), ["set", key, key]);

    expect(chain.call(address, "", args).error).toMatch(
      /^The deferred CreateDeposit failed. .* has 0 grays/,
    );
    expect(chain.storage(address, key)).toBeUndefined();
    const outcome = chain.call(address, "", args, { amount: 365_001n * XPLL });
    expect(amountOf(outcome.returnValue)).toBe(365_000n * XPLL);
    expect(chain.balance(address)).toBe(XPLL);
  });

  test("using a pool that the same transaction deleted has no receipt", async () => {
    const { chain, send, joining } = await setUp();
    const before = chain.stateHash();
    expect(() => send("alice", { kind: "DeletePool" }, ...joining)).toThrow(UndefinedOutcomeError);
    expect(chain.stateHash()).toBe(before);
  });
});
