import { accounts, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Pool from "../../build/my-pool.client.js";

const { bob: operator, carol: friend } = accounts;
const FUNDS = 5_000_000_000_000n;
const DEPOSIT = 2_000_000_000_000n;

describe.each(["v1", "v2"] as const)("on protocol %s", async (protocol) => {
  const chain = await testChain({ protocol });
  chain.send([{ kind: "CreatePool", commissionRate: 0 }], { from: operator });
  const pool = await Pool.deploy(chain);
  await pool.with({ amount: FUNDS }).init(operator, friend);

  const deposit = () => chain.deposit(operator, pool.address)?.balance;
  const stake = () => chain.stake(operator, pool.address)?.power;

  test("remembers its operator and its friend", async () => {
    expect(await pool.storage.pool_operator.get()).toBe(operator);
    expect(await pool.storage.my_friend.get()).toBe(friend);
  });

  test("makes a deposit from its own balance", async () => {
    await expect(pool.create_deposit(DEPOSIT, true)).toChangeBalances({ [pool.address]: -DEPOSIT });
    expect(chain.deposit(operator, pool.address)).toEqual({
      owner: pool.address,
      balance: DEPOSIT,
      autoStakeRewards: true,
    });
  });

  test("fails as a whole if the deferred command does", async () => {
    await expect(pool.create_deposit(FUNDS + 1n, false)).toFailWith("deferred CreateDeposit");
    expect([deposit(), chain.balance(pool.address)]).toEqual([undefined, FUNDS]);
  });

  test("stakes no more than its deposit, and the receipt says how much", async () => {
    await pool.create_deposit(DEPOSIT, false);
    expect(await pool.stake_deposit(FUNDS)).toBe(DEPOSIT);
    expect(stake()).toBe(DEPOSIT);
    expect(chain.pool(operator)?.power).toBe(DEPOSIT);
  });

  test("runs no deferred command after a failure", async () => {
    await pool.create_deposit(DEPOSIT, false);
    await expect(pool.transfer_too_much()).toFailWith("cannot pay");
    expect(stake()).toBeUndefined();
  });

  test("unstakes and then withdraws in one call", async () => {
    await pool.create_deposit(DEPOSIT, false);
    await pool.stake_deposit(DEPOSIT);
    await expect(pool.multiple_defer(500n)).toChangeBalances({ [pool.address]: 500n });
    expect([deposit(), stake()]).toEqual([DEPOSIT - 500n, DEPOSIT - 500n]);
  });

  test("earns rewards in a validator's pool, where its stake is locked", async () => {
    await pool.create_deposit(DEPOSIT, false);
    await pool.stake_deposit(DEPOSIT);
    chain.nextEpoch();
    expect(chain.validators().map((validator) => validator.operator)).toContain(operator);
    await expect(pool.multiple_defer(DEPOSIT)).toFailWith("deferred WithdrawDeposit");

    chain.nextEpoch();
    expect(deposit()).toBeGreaterThan(DEPOSIT);
    expect(stake()).toBe(DEPOSIT);
  });
});
