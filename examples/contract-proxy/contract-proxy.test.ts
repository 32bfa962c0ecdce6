import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Proxy from "../../build/contract-proxy.client.js";
import Pony from "../../build/my-little-pony.client.js";

// The proxy has this address built in, so the pony is put there, not deployed.
const PONY = "-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU";

const chain = await testChain();
const proxy = await Proxy.deploy(chain);
const withoutPony = chain.snapshot();
chain.setCode(PONY, Pony.wasm);
const pony = Pony.at(chain, PONY);

test("calls the pony, with types and without", async () => {
  await proxy.grow_up();
  expect(await pony.storage.age.get()).toBe(1);
  await proxy.grow_up_2();
  expect(await pony.storage.age.get()).toBe(2);
});

test("fails when the pony does, with the pony's message", async () => {
  await pony.storage.age.set(2 ** 32 - 1);
  await expect(proxy.grow_up()).toFailWith("Integer overflow");
  await expect(proxy.grow_up_2()).toFailWith("Integer overflow");
});

test("fails when there is no pony", async () => {
  chain.revert(withoutPony);
  await expect(proxy.grow_up()).toFailWith("there is no contract");
});

test("passes on Grays that come with the call", async () => {
  await expect(proxy.with({ amount: 8n }).send_tokens(5n)).toChangeBalances({
    [accounts.alice]: -8n,
    [proxy.address]: 3n,
    [pony.address]: 5n,
  });
});

test("cannot send more than it has", async () => {
  chain.setBalance(proxy.address, 4n);
  await expect(proxy.send_tokens(5n)).toFailWith("has 4 grays and cannot pay 5");
});
