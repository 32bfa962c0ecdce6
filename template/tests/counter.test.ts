import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
// This import compiles contracts/counter, if it has changed.
import Counter from "../build/counter.client.js";

const { alice, bob } = accounts;

// Every test starts from the state that these lines leave.
const chain = await testChain();
const counter = await Counter.deploy(chain);

test("adds up what everyone adds", async () => {
  expect(await counter.add(2n)).toBe(2n);
  expect(await counter.as(bob).add(3n)).toBe(5n);
  expect(await counter.share_of(alice)).toBe(2n);
});

test("logs the amount", async () => {
  await expect(counter.add(7n)).toEmit("added", "7");
});

test("gives back no more than the caller has added", async () => {
  await counter.add(5n);
  await expect(counter.as(bob).take_back(1n)).toFailWith("You have added only 0");
  await counter.take_back(4n);
  expect(await counter.storage.total.get()).toBe(1n);
});
