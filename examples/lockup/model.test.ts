// The contract against a model that shares none of its arithmetic: a calendar with a line for each
// day, and books of all that came in and went out.
import fc from "fast-check";
import { accounts, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Lockup from "../../build/lockup.client.js";

const { bob: owner, carol, dave } = accounts;
const OPERATORS = [carol, dave];
const DAY = 86_400;
const day = (count: number) => 1_700_000_000 + count * DAY;
// It leaves a remainder in every schedule.
const TOTAL = 5_000_000_000_077n;

/** Each step is a phase and its days. The first four are the standard's own examples. */
const PLANS = {
  "type 1": { percent: 25n, every: 1, steps: { PartialUnlock: 1, Vesting: 30 } },
  "type 2": { percent: 2n, every: 1, steps: { PartialUnlock: 1, Locked: 180, Vesting: 720 } },
  "type 3": { percent: 0n, every: 30, steps: { Locked: 240, Vesting: 300 } },
  "type 4": { percent: 0n, every: 30, steps: { Vesting: 540 } },
  "the glossary's order": {
    percent: 10n,
    every: 30,
    steps: { Locked: 5, PartialUnlock: 1, Vesting: 60 },
  },
  "a gap before the vesting": {
    percent: 10n,
    every: 1,
    steps: { PartialUnlock: 1, gap: 4, Vesting: 3 },
  },
};

describe.each(Object.entries(PLANS))("%s", async (_, { percent, every, steps }) => {
  const unlock = (TOTAL * percent) / 100n;
  const portion = (TOTAL - unlock) / BigInt(steps.Vesting / every);
  const spans: Record<string, [number, number]> = { Locked: [0, 0], PartialUnlock: [0, 0] };
  const calendar: { phase: string; released: bigint }[] = [];
  let released = 0n;
  for (const [step, days] of Object.entries(steps)) {
    spans[step] = [day(calendar.length), day(calendar.length + days)];
    if (step === "PartialUnlock") released += unlock;
    for (let nth = 1; nth <= days; nth++) {
      calendar.push({ phase: step === "gap" ? "Locked" : step, released });
      if (step === "Vesting" && nth % every === 0) released += portion;
    }
  }
  calendar.push({ phase: "FullUnlock", released: TOTAL });
  const lastDay = calendar.length - 1;
  const on = (date: number) =>
    date < 0 ? { phase: "Preparing", released: 0n } : calendar[Math.min(date, lastDay)]!;

  const chain = await testChain();
  for (const from of OPERATORS) chain.send([{ kind: "CreatePool", commissionRate: 7 }], { from });
  const deployed = await Lockup.deploy(chain, {
    amount: TOTAL,
    args: [
      owner,
      TOTAL,
      ...spans.Locked!,
      unlock,
      spans.PartialUnlock![0],
      ...spans.Vesting!,
      steps.Vesting,
      every === 1,
      true,
    ],
  });
  const lockup = deployed.as(owner);

  test("knows when each phase starts and ends", async () => {
    const span = (step: string) => ({ start: spans[step]![0], end: spans[step]![1] });
    expect(await lockup.locked_duration()).toEqual(span("Locked"));
    expect(await lockup.unlock_duration()).toEqual(span("PartialUnlock"));
    expect(await lockup.vesting_duration()).toEqual(span("Vesting"));
  });

  test("follows the calendar in the first and last second of every day", async () => {
    for (let date = -2; date <= lastDay + 1; date++) {
      const { phase, released } = on(date);
      const next = calendar.findIndex((line, index) => index > date && line.phase !== phase);
      for (const time of [day(date), day(date + 1) - 1]) {
        expect(await lockup.overview(time), `day ${date}`).toEqual({
          balance: TOTAL,
          locked: TOTAL - released,
          unlocked: released,
          phase,
          next_phase: calendar[next]?.phase ?? null,
          next_phase_at: next < 0 ? 0 : day(next),
        });
      }
    }
  });

  test("whatever the owner does, pays what is due, no more and in the end no less", async () => {
    const moves = ["wait", "epoch", "gift", "claim", "deposit", "stake", "unstake", "withdraw"];
    const step = fc.record({
      move: fc.constantFrom(...moves),
      operator: fc.constantFrom(...OPERATORS),
      share: fc.constantFrom(1n, 30n, 60n, 100n),
    });
    const start = chain.snapshot();
    const seen = new Set<string>();
    const least = (a: bigint, b: bigint) => (a < b ? a : b);
    const depositWith = (operator: string) => chain.deposit(operator, lockup.address)?.balance;
    const deposits = () => OPERATORS.reduce((sum, each) => sum + (depositWith(each) ?? 0n), 0n);

    const property = fc.asyncProperty(fc.array(step, { minLength: 40 }), async (played) => {
      chain.revert(start);
      const books = { date: -1, earned: 0n, claimed: 0n, inHand: TOTAL };
      const due = () => on(books.date).released + books.earned - books.claimed;

      function endEpoch() {
        const before = deposits();
        chain.nextEpoch();
        books.earned += deposits() - before;
        if (deposits() > before) seen.add("reward");
      }

      for (const { move, operator, share } of played) {
        chain.setTime(day(books.date));
        const claimable = least(due(), books.inHand);
        const depositable = books.inHand - claimable;
        const part = (amount: bigint) => (amount * share) / 100n;
        const exists = depositWith(operator) !== undefined;
        const put = (amount: bigint) =>
          exists
            ? lockup.topup_deposit(operator, amount)
            : lockup.create_deposit(operator, amount, share > 30n);

        expect(await lockup.available_to_claim(null)).toBe(claimable);
        expect(await lockup.balance_in_deposit()).toBe(deposits());
        expect((await lockup.claim_unlocked_tokens(claimable + 1n).outcome()).exitCode).toBe(
          "Failed",
        );
        expect((await put(depositable + 1n).outcome()).exitCode).toBe("Failed");

        if (move === "wait") books.date += Math.ceil((lastDay * Number(share)) / 300);
        else if (move === "epoch") endEpoch();
        else if (move === "gift") {
          chain.transfer(lockup.address, share);
          books.earned += share;
          books.inHand += share;
        } else if (move === "claim") {
          await lockup.claim_unlocked_tokens(part(claimable));
          books.claimed += part(claimable);
          books.inHand -= part(claimable);
        } else if (move === "deposit" && part(depositable) > 0n) {
          await put(part(depositable));
          books.inHand -= part(depositable);
        } else if (move === "stake") await lockup.stake_deposit(operator, part(TOTAL)).outcome();
        else if (move === "unstake") await lockup.unstake_deposit(operator, part(TOTAL)).outcome();
        else if (move === "withdraw") {
          const before = deposits();
          await lockup.withdraw_deposit(operator, part(TOTAL)).outcome();
          books.inHand += before - deposits();
          const isCutShort = before - deposits() < part(TOTAL) && depositWith(operator);
          if (deposits() < before && isCutShort) seen.add("partial withdrawal");
        }
        expect(chain.balance(lockup.address)).toBe(books.inHand);
        expect(books.inHand + deposits()).toBeGreaterThanOrEqual(TOTAL - on(books.date).released);
      }

      // A stake stays locked for the two epochs after it is taken back.
      for (const operator of OPERATORS) {
        await lockup.set_deposit_settings(operator, false).outcome();
        await lockup.unstake_deposit(operator, 2n * TOTAL).outcome();
      }
      endEpoch();
      endEpoch();
      for (const operator of OPERATORS) {
        await lockup.withdraw_deposit(operator, 2n * TOTAL).outcome();
      }
      chain.setTime(day(lastDay));
      await lockup.claim_unlocked_tokens(TOTAL + books.earned - books.claimed);
      expect([chain.balance(lockup.address), deposits()]).toEqual([0n, 0n]);
    });
    await fc.assert(property, { seed: 1, numRuns: 6 });
    expect([...seen].sort()).toEqual(["partial withdrawal", "reward"]);
  });
});
