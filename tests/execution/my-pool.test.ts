import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { Chain } from "../../runtime/index.js";
import { decodeValue, encodeArguments } from "../../runtime/abi/values.js";

const DEPOSIT = 365_000_000_000n;
const SPARE = 77n;

const { wasm, abi } = await compile("examples/my-pool");

describe.each(["v1", "v2"] as const)("my-pool in %s", (protocol) => {
  async function setUp(autoStake = false) {
    const chain = await Chain.create({ protocol });
    const [operator, friend] = chain.accounts.slice(1).map(({ address }) => address) as [
      string,
      string,
    ];
    chain.send([{ kind: "CreatePool", commissionRate: 10 }], { from: operator });
    const { address } = chain.deploy(wasm);
    const call = (method: string, ...values: unknown[]) =>
      chain.call(address, method, encodeArguments(abi, method, values));
    chain.transfer(address, DEPOSIT + SPARE);
    call("init", operator, friend);
    expect(call("create_deposit", DEPOSIT, autoStake).exitCode).toBe("Success");
    const position = () => ({
      balance: chain.balance(address),
      deposit: chain.deposit(operator, address)?.balance,
      stake: chain.stake(operator, address)?.power,
    });
    return { chain, call, position };
  }

  test("the deposit is the contract's own, and there can be only one", async () => {
    const { call, position } = await setUp();
    expect(position()).toEqual({ balance: SPARE, deposit: DEPOSIT, stake: undefined });
    expect(call("create_deposit", 1n, false).error).toMatch(
      /deferred CreateDeposit failed.*already has a deposit/,
    );
  });

  test("staking returns the amount staked instead of the method's result", async () => {
    const { call, position } = await setUp();
    expect(decodeValue("u64", call("stake_deposit", 100n).returnValue)).toBe(100n);
    expect(decodeValue("u64", call("stake_deposit", 2n * DEPOSIT).returnValue)).toBe(
      DEPOSIT - 100n,
    );
    expect(call("stake_deposit", 1n).error).toMatch(/Nothing to stake/);
    expect(position().stake).toBe(DEPOSIT);
  });

  test("a call that fails defers nothing", async () => {
    const { call, position } = await setUp();
    expect(call("transfer_too_much").error).toMatch(/has 77 grays and cannot pay 78/);
    expect(position()).toEqual({ balance: SPARE, deposit: DEPOSIT, stake: undefined });
  });

  test("deferred commands run in order, and all are undone if the last fails", async () => {
    const { chain, call, position } = await setUp();
    call("stake_deposit", DEPOSIT);
    expect(decodeValue("u64", call("multiple_defer", 30n).returnValue)).toBe(30n);
    const after = { balance: SPARE + 30n, deposit: DEPOSIT - 30n, stake: DEPOSIT - 30n };
    expect(position()).toEqual(after);

    chain.nextEpoch();
    expect(call("multiple_defer", 30n).error).toMatch(/deferred WithdrawDeposit failed.*locked/);
    expect(position()).toEqual(after);
  });

  test.each([false, true])(
    "an epoch pays the reward less commission (auto-stake: %s)",
    async (autoStake) => {
      const { chain, call, position } = await setUp(autoStake);
      call("stake_deposit", DEPOSIT);
      chain.nextEpoch();
      chain.nextEpoch();
      // A 365th of the stake at 8.35% times 0.9996 is 83,466,600, of which the operator keeps a tenth.
      const deposit = DEPOSIT + 83_466_600n - 8_346_660n;
      expect(position()).toEqual({ balance: SPARE, deposit, stake: autoStake ? deposit : DEPOSIT });
    },
  );
});
