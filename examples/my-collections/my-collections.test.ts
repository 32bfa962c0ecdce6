import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Collections from "../../build/my-collections.client.js";

const SEVENS = "BwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwc";

const chain = await testChain();
const contract = await Collections.deploy(chain);

test("a Cacher holds one value", async () => {
  expect(await contract.meow()).toBe("");
  await contract.feed("fish");
  expect(await contract.meow()).toBe("FISH");
});

test("a Vector grows, and has nothing past its end", async () => {
  expect(await contract.push(7)).toBe(1n);
  expect(await contract.push(-1)).toBe(2n);
  expect(await contract.pick(0n)).toBe(7);
  expect(await contract.pick(2n)).toBeNull();
  expect(await contract.pick(2n ** 32n)).toBeNull();
  expect(await contract.storage.pretty_numbers.at(1).get()).toBe(-1);
});

test("a FastMap finds what was set", async () => {
  await contract.add_record(SEVENS, "bob");
  expect(await contract.resolve(SEVENS)).toBe("bob");
  expect(await contract.resolve(accounts.alice)).toBeNull();
});

test("an IterableMap can be added up", async () => {
  await contract.set_price("apple", 3);
  expect(await contract.price("apple")).toBe(3);
  expect(await contract.total_price()).toBe(3);

  await contract.set_price("pear", 4);
  await contract.set_price("apple", 0);
  expect(await contract.price("apple")).toBe(0);
  expect(await contract.price("plum")).toBeNull();
  expect(await contract.total_price()).toBe(4);
  expect(await contract.storage.prices.keys()).toEqual(["apple", "pear"]);
});

test("returns the same bytes as the Rust SDK's example", async () => {
  const calls = [
    [contract.feed("fish"), ""],
    [contract.meow(), "0400000046495348"],
    [contract.push(7), "0100000000000000"],
    [contract.pick(0n), "0107000000"],
    [contract.add_record(SEVENS, "bob"), ""],
    [contract.resolve(SEVENS), "0103000000626f62"],
    [contract.set_price("apple", 3), ""],
    [contract.price("apple"), "0103000000"],
    [contract.total_price(), "03000000"],
  ] as const;
  for (const [call, hex] of calls) {
    const { exitCode, returnValue } = await call.outcome();
    expect([exitCode, Buffer.from(returnValue).toString("hex")]).toEqual(["Success", hex]);
  }
});
