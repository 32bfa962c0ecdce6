import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { accounts, testChain } from "../../testkit/index.js";
import { address, followModel, load, need, option, PEOPLE, person } from "./support.js";
import { personOrNull, reenter, u64 } from "./support.js";

const { alice, bob, carol } = accounts;
const MAX = 2n ** 64n - 1n;

const Coin = await load("coin");
const chain = await testChain();
const coin = await Coin.deploy(chain, { args: [alice, null] });
await coin.grant_role("minter", alice);

test("follows a model of PRFC-1, to the byte of its logs", async () => {
  const amount = fc.constantFrom(0n, 1n, 2n, 3n, 7n, 20n, 300n, MAX - 300n, MAX);
  const supplyOf = ({ balances }) => Object.values(balances).reduce((sum, each) => sum + each);
  const move = ({ balances }, from, to, amount) => {
    need(amount <= balances[from]);
    balances[from] -= amount;
    if (to) balances[to] += amount;
    return [[`00${address(from)}${option(to)}`, u64(amount)]];
  };
  for (const account of PEOPLE) await coin.mint(account, 100n);
  await followModel(chain, coin, {
    start: { balances: { [alice]: 100n, [bob]: 100n, [carol]: 100n }, allowances: {} },
    calls: {
      mint: [person, amount],
      burn: [person, amount],
      transfer: [personOrNull, amount],
      transfer_from: [person, personOrNull, amount],
      set_allowance: [person, amount],
    },
    methods: {
      mint(state, caller, to, amount) {
        need(caller === alice && supplyOf(state) + amount <= MAX);
        state.balances[to] += amount;
      },
      burn(state, caller, from, amount) {
        need(caller === alice);
        return move(state, from, null, amount);
      },
      transfer: move,
      transfer_from(state, caller, from, to, amount) {
        const left = (state.allowances[from + caller] ?? 0n) - amount;
        need(left >= 0n);
        state.allowances[from + caller] = left;
        return move(state, from, to, amount);
      },
      set_allowance(state, caller, spender, amount) {
        need(amount <= state.balances[caller]);
        state.allowances[caller + spender] = amount;
        return [[`01${address(caller)}${address(spender)}`, u64(amount)]];
      },
    },
    async check(state) {
      expect((await coin.token()).total_supply).toBe(supplyOf(state));
      expect(await coin.supply()).toBe(supplyOf(state));
      for (const owner of PEOPLE) {
        expect(await coin.balance_of(owner)).toBe(state.balances[owner]);
        for (const spender of PEOPLE) {
          expect(await coin.allowance(owner, spender)).toBe(
            state.allowances[owner + spender] ?? 0n,
          );
        }
      }
    },
  });
});

test("a stranger can neither mint nor burn, and the hooks are not methods", async () => {
  await coin.mint(alice, 5n);
  await expect(coin.as(bob).mint(bob, 1n)).toFailWith("lacks the role minter");
  await expect(coin.as(bob).burn(alice, 1n)).toFailWith("not the owner");
  const names = Coin.abi.methods.map(({ name }) => name);
  for (const hook of ["issue", "destroy", "move", "onTransfer", "setOwner", "grant", "__init"]) {
    expect(names).not.toContain(hook);
  }
});

test("the supply cannot pass the largest u64, even across accounts", async () => {
  await coin.mint(alice, MAX);
  await expect(coin.mint(bob, 1n)).toFailWith(/overflow/i);
});

describe("a contract that onTransfer calls", async () => {
  const listener = await reenter(chain, coin, Coin.abi);
  const asListener = coin.as(listener.address);

  test("cannot spend its balance twice", async () => {
    await coin.mint(listener.address, 10n);
    await listener.plan("transfer", carol, 10n);
    await expect(asListener.transfer(bob, 10n)).toFailWith("The balance is too small");
  });

  test("cannot spend an allowance twice", async () => {
    await coin.mint(alice, 100n);
    await coin.set_allowance(listener.address, 10n);
    await listener.plan("transfer_from", alice, carol, 10n);
    await expect(asListener.transfer_from(alice, listener.address, 10n)).toFailWith(
      "The allowance is too small",
    );
  });

  test("can burn what it has just been given, and the supply follows", async () => {
    await listener.plan("transfer", null, 4n);
    await coin.mint(listener.address, 10n);
    expect([await coin.balance_of(listener.address), await coin.supply()]).toEqual([6n, 6n]);
  });
});
