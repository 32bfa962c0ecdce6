import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
// This import compiles contracts/counter, if it has changed.
import Counter from "../build/counter.client.js";

const { alice, bob } = accounts;

// Every test starts from the state that these lines leave. Alice deploys, which also runs init.
const chain = await testChain();
const counter = await Counter.deploy(chain);

test("adds up what everyone adds", async () => {
  expect(await counter.add(2n)).toBe(2n);
  expect(await counter.as(bob).add(3n)).toBe(5n);
  expect(await counter.share_of(alice)).toBe(2n);
});

test("says who added how much", async () => {
  await expect(counter.add(7n)).toEmit("Added", { account: alice, amount: 7n });
});

test("gives back no more than the caller has added", async () => {
  await counter.add(5n);
  await expect(counter.as(bob).take_back(1n)).toFailWith("You have added only 0");
  await counter.take_back(4n);
  expect(await counter.storage.total.get()).toBe(1n);
});

test("is closed by its owner, and by nobody else", async () => {
  await expect(counter.as(bob).init()).toFailWith("initialised already");
  await expect(counter.as(bob).close()).toFailWith("Only the owner");
  await counter.close();
  await expect(counter.add(1n)).toFailWith("The counter is closed");
});

test("refuses Grays, which it could never pay out", async () => {
  await expect(counter.with({ amount: 1n }).add(1n)).toFailWith("does not accept Grays");
});
