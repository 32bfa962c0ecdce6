import { type Command, encodeArguments } from "pchain-as";
import { accounts, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Lockup from "../../build/lockup.client.js";
import Multisig from "../../build/multisig.client.js";

const { alice, bob: owner, carol: operator, dave: stranger } = accounts;
const DAY = 86_400;
const day = (count: number) => 1_700_000_000 + count * DAY;
const TOTAL = 4_000_000_000_000n;
const QUARTER = TOTAL / 4n;

/** A quarter on day 0, a lock until day 31, and then three monthly quarters. In init's order. */
const TERMS = {
  token_owner: owner,
  token_amount: TOTAL,
  locked_start: day(1),
  locked_end: day(31),
  unlock_amount: QUARTER,
  unlock_at: day(0),
  vesting_start: day(31),
  vesting_end: day(121),
  vesting_days: 90,
  daily_vesting: false,
  staking_allowed: true,
};

describe.each(["v1", "v2"] as const)("on protocol %s", async (protocol) => {
  const chain = await testChain({ protocol });
  const create = (changes: Partial<typeof TERMS> = {}, amount = TOTAL) =>
    Lockup.deploy(chain, { args: Object.values({ ...TERMS, ...changes }) as never, amount });
  const openPool = (from: string) =>
    chain.send([{ kind: "CreatePool", commissionRate: 10 }], { from });
  chain.setTime(day(0));
  openPool(operator);
  const lockup = (await create()).as(owner);
  const deposit = () => chain.deposit(operator, lockup.address)?.balance ?? 0n;

  describe("init", () => {
    test("runs once", async () => {
      const mine = Object.values({ ...TERMS, token_owner: stranger }) as never as [];
      await expect(lockup.as(stranger).init(...mine)).toFailWith("initialised already");
      expect(await lockup.token_owner()).toBe(owner);
    });

    test("needs the Grays", async () => {
      await expect(create({}, TOTAL - 1n)).toFailWith("holds less than the token amount");
    });

    test.each([
      [{ unlock_amount: TOTAL + 1n }, "more than the token amount"],
      [{ locked_start: day(32) }, "ends before it starts"],
      [{ vesting_days: 60 }, "not vesting_days apart"],
      [{ vesting_days: 0, vesting_end: day(31) }, "at least a day"],
      [{ vesting_days: 91, vesting_end: day(122) }, "multiple of 30 days"],
      [{ locked_end: day(31) + 1 }, "must be over when the vesting starts"],
      [{ locked_end: day(2), unlock_at: day(30) + 1 }, "must be over when the vesting starts"],
      [{ locked_start: day(1) - 1 }, "overlap"],
    ])("refuses terms that make no sense (%#)", async (changes, reason) => {
      await expect(create(changes)).toFailWith(reason);
    });
  });

  describe("views", () => {
    test("return the bytes of the standard's tuples", async () => {
      const hex = (value: number | bigint, size: number) =>
        Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size).toString("hex");
      const returned = (method: string, ...values: unknown[]) => {
        const args = encodeArguments(Lockup.abi, method, values);
        return Buffer.from(chain.view(lockup.address, method, args).returnValue).toString("hex");
      };
      expect(returned("overview", day(0))).toBe(
        `${hex(TOTAL, 8)}${hex(3n * QUARTER, 8)}${hex(QUARTER, 8)}020101${hex(day(1), 4)}`,
      );
      expect(returned("overview", day(121))).toBe(
        `${hex(TOTAL, 8)}${hex(0, 8)}${hex(TOTAL, 8)}0400${hex(0, 4)}`,
      );
      expect(returned("unlock_duration")).toBe(hex(day(0), 4) + hex(day(1), 4));
      expect(returned("locked_duration")).toBe(hex(day(1), 4) + hex(day(31), 4));
      expect(returned("vesting_duration")).toBe(hex(day(31), 4) + hex(day(121), 4));
      expect(returned("phase", day(31))).toBe("03");
      expect(returned("available_to_claim", day(61))).toBe(hex(2n * QUARTER, 8));
    });

    test("have no clock, but a transaction has", async () => {
      chain.setTime(day(61));
      for (const method of ["phase", "available_to_claim"] as const) {
        expect(chain.view(lockup.address, method, [Uint8Array.of(0)]).exitCode).toBe("Failed");
        await expect(lockup.with({ amount: 1n })[method](null)).toFailWith("takes no Grays");
      }
      expect(await lockup.phase(null)).toBe("Vesting");
      expect(await lockup.available_to_claim(null)).toBe(2n * QUARTER);
    });
  });

  describe("a claim", () => {
    test("pays what is unlocked, once", async () => {
      const claim = lockup.claim_unlocked_tokens(QUARTER);
      await expect(claim).toChangeBalances({ [owner]: QUARTER });
      await expect(claim).toEmit("Claimed", { amount: QUARTER });
      chain.setTime(day(61) - 1);
      await expect(lockup.claim_unlocked_tokens(1n)).toFailWith("Only 0 Grays");
    });

    test("is for the owner, not for whoever deployed", async () => {
      await expect(lockup.as(alice).claim_unlocked_tokens(1n)).toFailWith("not the token owner");
    });

    test("takes no Grays", async () => {
      await expect(lockup.with({ amount: 1n }).claim_unlocked_tokens(0n)).toFailWith(
        "does not accept Grays",
      );
    });
  });

  describe("staking", () => {
    const stakingCalls = (contract: typeof lockup, pool: string) => [
      () => contract.create_deposit(pool, 2n, false),
      () => contract.topup_deposit(pool, 1n),
      () => contract.set_deposit_settings(pool, true),
      () => contract.stake_deposit(pool, 1n),
      () => contract.unstake_deposit(pool, 1n),
      () => contract.withdraw_deposit(pool, 1n),
    ];

    test("needs the owner, permission and a pool", async () => {
      const forbidden = (await create({ staking_allowed: false })).as(owner);
      for (const send of stakingCalls(lockup.as(stranger), operator)) {
        await expect(send()).toFailWith("not the token owner");
      }
      for (const send of stakingCalls(forbidden, operator)) {
        await expect(send()).toFailWith("Staking is not allowed");
      }
      for (const send of stakingCalls(lockup, stranger)) {
        await expect(send()).toFailWith(/has no (pool|deposit)/);
      }
      for (const send of stakingCalls(lockup, operator)) await send();
      expect(chain.deposit(operator, lockup.address)).toMatchObject({
        balance: 2n,
        autoStakeRewards: true,
      });
    });

    test("takes only locked Grays", async () => {
      const tooMuch = lockup.create_deposit(operator, 3n * QUARTER + 1n, false);
      await expect(tooMuch).toFailWith(`Only ${3n * QUARTER} locked Grays`);
      const depositing = lockup.create_deposit(operator, 3n * QUARTER, false);
      await expect(depositing).toEmit("Deposited", { operator, amount: 3n * QUARTER });
      await expect(lockup.topup_deposit(operator, 1n)).toFailWith("Only 0 locked Grays");
      expect(await lockup.available_to_claim(null)).toBe(QUARTER);
    });

    test("unlocks nothing by a round trip through a pool", async () => {
      await lockup.claim_unlocked_tokens(QUARTER);
      await lockup.create_deposit(operator, 3n * QUARTER, false);
      await expect(lockup.withdraw_deposit(operator, 2n ** 64n - 1n)).toChangeBalances({
        [lockup.address]: 3n * QUARTER,
        [owner]: 0n,
      });
      await expect(lockup.claim_unlocked_tokens(1n)).toFailWith("Only 0 Grays");
    });

    test("counts a partial withdrawal as what it was, and frees only the rewards", async () => {
      await lockup.claim_unlocked_tokens(QUARTER);
      await lockup.create_deposit(operator, 3n * QUARTER, false);
      await lockup.stake_deposit(operator, QUARTER);
      chain.nextEpoch();
      chain.nextEpoch();
      const reward = deposit() - 3n * QUARTER;
      expect(reward).toBeGreaterThan(0n);

      await lockup.withdraw_deposit(operator, TOTAL);
      expect(await lockup.balance_in_deposit()).toBe(QUARTER);
      await expect(lockup.claim_unlocked_tokens(reward + 1n)).toFailWith(`Only ${reward} Grays`);
      await lockup.claim_unlocked_tokens(reward);
    });

    test("gets a deposit back from a pool that was deleted", async () => {
      await lockup.create_deposit(operator, QUARTER, false);
      chain.send([{ kind: "DeletePool" }], { from: operator });
      await expect(lockup.topup_deposit(operator, 1n)).toFailWith("has no pool");
      await lockup.withdraw_deposit(operator, QUARTER);
      expect(chain.balance(lockup.address)).toBe(TOTAL);
    });

    test("is in at most 16 pools at once, and loses track of none", async () => {
      const pools = Array.from({ length: 17 }, (_, n) =>
        Buffer.alloc(32, n + 1).toString("base64url"),
      );
      pools.forEach(openPool);
      const [empty, first, ...others] = pools as [string, string, ...string[]];
      await lockup.create_deposit(empty, 0n, false);
      for (const pool of [first, ...others]) await lockup.create_deposit(pool, 1n, false);
      await expect(lockup.topup_deposit(empty, 5n)).toFailWith("at most 16 pools");

      await lockup.topup_deposit(first, 1n);
      await lockup.withdraw_deposit(first, 2n);
      await lockup.topup_deposit(empty, 5n);
      expect(await lockup.balance_in_deposit()).toBe(15n + 5n);
    });

    const command = (
      target: string,
      abi: typeof Lockup.abi,
      method: string,
      ...values: unknown[]
    ) =>
      ({
        kind: "Call",
        target,
        method,
        arguments: encodeArguments(abi, method, values),
      }) satisfies Command;

    test("sees the deposit of an earlier command in the same transaction", () => {
      const both = (topup: bigint) => [
        command(lockup.address, Lockup.abi, "create_deposit", operator, 2n * QUARTER, false),
        command(lockup.address, Lockup.abi, "topup_deposit", operator, topup),
      ];
      expect(chain.send(both(QUARTER + 1n), { from: owner }).exitCode).toBe("Failed");
      expect(chain.send(both(QUARTER), { from: owner }).exitCode).toBe("Success");
    });

    test("lets an owner that is a contract deposit once in a transaction", async () => {
      const wallet = await Multisig.deploy(chain, { args: [[alice], 1] });
      const { address: target } = await create({ token_owner: wallet.address });
      async function order(method: string, ...values: unknown[]) {
        const args = encodeArguments(Lockup.abi, method, values)!;
        const id = await wallet.propose({ kind: "Call", target, method, args, amount: 0n });
        return command(wallet.address, Multisig.abi, "execute", id);
      }
      const first = await order("create_deposit", operator, 1n, false);
      const second = await order("topup_deposit", operator, 1n);
      expect(chain.send([first, second]).exitCode).toBe("Failed");
      for (const each of [first, second]) expect(chain.send([each]).exitCode).toBe("Success");
      expect(chain.deposit(operator, target)?.balance).toBe(2n);
    });
  });
});
