import fc from "fast-check";
import { accounts, arbitraryCall, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Token from "../../build/token.client.js";

const { alice, bob, carol } = accounts;
const SUPPLY = 1000n;

const chain = await testChain();
const token = await Token.deploy(chain, { args: ["Carrot", "CRT", 2, SUPPLY] });

// PRFC-1's logs, byte by byte.
const bytes = (...parts: (number | string)[]) =>
  Buffer.concat(
    parts.map((it) => (typeof it === "number" ? Buffer.of(it) : Buffer.from(it, "base64url"))),
  );
const u64 = (amount: number) => bytes(amount % 256, amount >> 8, 0, 0, 0, 0, 0, 0);

test("describes itself", async () => {
  const description = { name: "Carrot", symbol: "CRT", decimals: 2, total_supply: SUPPLY };
  expect(await token.token()).toEqual(description);
  // Other contracts rely on the order of the fields.
  const { returnValue } = await token.token().outcome();
  expect(Buffer.from(returnValue).toString("latin1")).toBe(
    "\x06\0\0\0Carrot\x03\0\0\0CRT\x02\xe8\x03\0\0\0\0\0\0",
  );
});

test("is initialised once", async () => {
  await expect(token.as(bob).init("Mine", "MINE", 0, 1n)).toFailWith("initialised already");
  const nameless = Token.deploy(chain, { args: ["Nameless", "", 0, 1n] });
  await expect(nameless).toFailWith("The symbol is empty");
});

test("refuses Grays, which nobody could take out again", async () => {
  await expect(token.with({ amount: 1n }).transfer(bob, 1n)).toFailWith("Grays");
});

test("answers 0 for those who have nothing", async () => {
  expect(await token.balance_of(alice)).toBe(SUPPLY);
  expect(await token.balance_of(bob)).toBe(0n);
  expect(await token.allowance(alice, bob)).toBe(0n);
});

describe("transfer", () => {
  test("moves tokens and logs it", async () => {
    const transfer = token.transfer(bob, 300n);
    await expect(transfer).toChangeBalances({ alice: -300n, bob: 300n }, token.balance_of);
    await expect(transfer).toEmit("Transfer", { owner: alice, recipient: bob, amount: 300n });
    await expect(transfer).toEmit(bytes(0, alice, 1, bob), u64(300));
  });

  test("burns when there is no recipient", async () => {
    await expect(token.transfer(null, 300n)).toEmit(bytes(0, alice, 0), u64(300));
    expect(await token.balance_of(alice)).toBe(700n);
    expect((await token.token()).total_supply).toBe(700n);
  });

  test("to oneself changes nothing", async () => {
    await expect(token.transfer(alice, 300n)).toChangeBalances({ alice: 0n }, token.balance_of);
  });

  test("can move a whole balance, and no more", async () => {
    await expect(token.transfer(bob, SUPPLY + 1n)).toFailWith("The balance is too small");
    await token.transfer(bob, SUPPLY);
    await expect(token.transfer(bob, 1n)).toFailWith("The balance is too small");
  });
});

describe("set_allowance", () => {
  test("replaces the allowance and logs it", async () => {
    await token.set_allowance(bob, 500n);
    await expect(token.set_allowance(bob, 20n)).toEmit(bytes(1, alice, bob), u64(20));
    expect(await token.allowance(alice, bob)).toBe(20n);
    expect(await token.allowance(bob, alice)).toBe(0n);
  });

  test("cannot exceed the balance", async () => {
    await token.set_allowance(bob, SUPPLY);
    await expect(token.set_allowance(bob, SUPPLY + 1n)).toFailWith("The balance is too small");
  });
});

describe("transfer_from", () => {
  test("spends the allowance, and logs the owner, not the caller", async () => {
    await token.set_allowance(bob, 500n);
    const transfer = token.as(bob).transfer_from(alice, carol, 300n);
    await expect(transfer).toChangeBalances(
      { alice: -300n, bob: 0n, carol: 300n },
      token.balance_of,
    );
    await expect(transfer).toEmit(bytes(0, alice, 1, carol), u64(300));
    expect(await token.allowance(alice, bob)).toBe(200n);
  });

  test("burns when there is no recipient", async () => {
    await token.set_allowance(bob, 5n);
    await expect(token.as(bob).transfer_from(alice, null, 5n)).toEmit(bytes(0, alice, 0), u64(5));
    expect((await token.token()).total_supply).toBe(995n);
  });

  test("cannot exceed the caller's own allowance", async () => {
    await token.set_allowance(bob, 5n);
    await expect(token.as(bob).transfer_from(alice, bob, 6n)).toFailWith("allowance is too small");
    await expect(token.as(carol).transfer_from(alice, bob, 1n)).toFailWith("allowance is too");
  });

  test("cannot spend what the owner no longer has", async () => {
    await token.set_allowance(bob, 500n);
    await token.storage.balances.at(alice).set(4n);
    await expect(token.as(bob).transfer_from(alice, bob, 5n)).toFailWith("balance is too small");
    expect(await token.allowance(alice, bob)).toBe(500n);
  });
});

test("whatever anyone calls, balances add up to the supply and nobody is robbed", async () => {
  const holders = [alice, bob, carol];
  const step = fc.record({
    caller: fc.constantFrom(...holders),
    call: arbitraryCall(Token, { addresses: holders }),
  });
  const balances = () => Promise.all(holders.map((holder) => token.balance_of(holder)));
  await token.transfer(bob, 300n);
  await token.set_allowance(bob, 200n);
  const start = chain.snapshot();
  const succeeded = new Set<string>();

  const property = fc.asyncProperty(fc.array(step, { maxLength: 20 }), async (steps) => {
    chain.revert(start);
    for (const { caller, call } of steps) {
      const before = await balances();
      const allowed = await Promise.all(holders.map((owner) => token.allowance(owner, caller)));
      const { exitCode } = await call.on(token.as(caller)).outcome();
      if (exitCode === "Success") succeeded.add(call.method);

      const after = await balances();
      const { total_supply } = await token.token();
      expect(after.reduce((sum, balance) => sum + balance)).toBe(total_supply);
      expect(total_supply).toBeLessThanOrEqual(before.reduce((sum, balance) => sum + balance));
      holders.forEach((holder, at) => {
        if (holder !== caller) expect(before[at]! - after[at]!).toBeLessThanOrEqual(allowed[at]!);
      });
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
  // Invariants also hold if every call fails, so make sure that they did not.
  expect([...succeeded].sort()).toEqual(["set_allowance", "transfer", "transfer_from"]);
});
