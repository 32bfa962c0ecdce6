import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Pool from "../../build/swap-pool.client.js";
import Token from "../../build/token.client.js";

const { alice, bob } = accounts;
// Their product needs more than 64 bits.
const [A, B] = [10n ** 18n, 4n * 10n ** 18n];
const SHARES = 2n * 10n ** 18n;

const chain = await testChain();
const a = await Token.deploy(chain, { args: ["A", "A", 9, 4n * B] });
const b = await Token.deploy(chain, { args: ["B", "B", 9, 4n * B] });
const pool = await Pool.deploy(chain, { args: [a.address, b.address] });
for (const token of [a, b]) {
  await token.transfer(bob, 2n * B);
  for (const holder of [alice, bob]) await token.as(holder).set_allowance(pool.address, 2n * B);
}
await pool.add_liquidity(A, B, 0n);

const held = async () => ({
  a: await a.balance_of(pool.address),
  b: await b.balance_of(pool.address),
});

test("gives the first provider the geometric mean, less the locked shares", async () => {
  expect(await pool.shares_of(alice)).toBe(SHARES - 1000n);
  expect(await held()).toEqual({ a: A, b: B });
});

test("takes later deposits at its price, rounded up", async () => {
  await expect(pool.as(bob).add_liquidity(100n, 6n, 4n)).toFailWith("too few shares");
  expect(await pool.as(bob).add_liquidity(100n, 6n, 3n)).toBe(3n);
  expect(await held()).toEqual({ a: A + 2n, b: B + 6n });
});

test("swaps both ways for a fee of 0.3%, and the product never falls", async () => {
  for (const amount of [1000n, 123_456_789n, A]) {
    for (const token of [a, b]) {
      const before = await held();
      const [sold, bought] = token === a ? [before.a, before.b] : [before.b, before.a];
      const out = (amount * 997n * bought) / (sold * 1000n + amount * 997n);
      await expect(pool.as(bob).swap(token.address, amount, out + 1n)).toFailWith("too little");
      expect(await pool.as(bob).swap(token.address, amount, out)).toBe(out);
      const after = await held();
      expect(await pool.reserves()).toEqual(after);
      expect(after.a * after.b).toBeGreaterThan(before.a * before.b);
    }
  }
});

test("refuses another token, and a trader with no allowance", async () => {
  await expect(pool.swap(bob, 1000n, 0n)).toFailWith("does not trade this token");
  await a.as(bob).set_allowance(pool.address, 0n);
  await expect(pool.as(bob).swap(a.address, 1000n, 0n)).toFailWith("allowance is too small");
});

test("pays out shares in proportion, to their holder only", async () => {
  await expect(pool.as(bob).remove_liquidity(1n)).toFailWith("too few shares");
  expect(await pool.remove_liquidity(SHARES / 2n)).toEqual({ a: A / 2n, b: B / 2n });
  expect(await held()).toEqual({ a: A / 2n, b: B / 2n });
});
