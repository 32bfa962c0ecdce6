import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Pony from "../../build/my-little-pony.client.js";

const chain = await testChain();
const pony = await Pony.deploy(chain);
await pony.change_pony("Sparkle", 3, "mare", "a female pony");

test("grows up", async () => {
  await pony.grow_up();
  expect(await pony.self_introduction()).toBe(
    "Hi, I am Sparkle. Age of 4. I am mare that means a female pony.",
  );
});

test("logs a change", async () => {
  await expect(pony.change_pony("Dash", 5, "colt", "a young pony")).toEmit(
    "update_gender",
    "update name:Dash description: a young pony",
  );
  expect(await pony.storage.age.get()).toBe(5);
  expect(await pony.storage.gender.name.get()).toBe("colt");
});

test("starts from its fields' initialisers", async () => {
  const foal = await Pony.deploy(chain);
  expect(await foal.self_introduction()).toBe("Hi, I am . Age of 0. I am  that means .");
});

test("cannot grow older than a u32 holds", async () => {
  await pony.storage.age.set(2 ** 32 - 1);
  await expect(pony.grow_up()).toFailWith("Integer overflow");
  expect(await pony.storage.age.get()).toBe(2 ** 32 - 1);
});

test("stores the same bytes as the Rust SDK's pony", async () => {
  await pony.grow_up();
  const stored = (...key: number[]) =>
    Buffer.from(chain.storage(pony.address, Uint8Array.from(key))!).toString("hex");
  expect(stored(0)).toBe("07000000537061726b6c65");
  expect(stored(1)).toBe("04000000");
  expect(stored(2, 0)).toBe("040000006d617265");
  expect(stored(2, 1)).toBe("0d000000612066656d616c6520706f6e79");
});

test("grows up for under a tenth of the Rust pony's 1,167,140 gas", async () => {
  await expect(pony.grow_up()).toUseGas({ atMost: 116_714 });
});
