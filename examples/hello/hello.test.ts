import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Hello from "../../build/hello.client.js";

const chain = await testChain();
const hello = await Hello.deploy(chain);

test("logs a greeting", async () => {
  await expect(hello.hello()).toEmit("topic: Hello", "Hello, Contract");
});

test("greets by name, and returns the name's length in bytes", async () => {
  const call = hello.hello_from("Alice");
  expect(await call).toBe(5);
  await expect(call).toEmit("topic: Hello From", "Hello, Contract. From: Alice");
  expect((await call.outcome()).returnValue).toEqual(Uint8Array.of(5, 0, 0, 0));
  expect(await hello.hello_from("Zoë")).toBe(4);
});

test("answers a view, which needs no transaction", async () => {
  const height = chain.height();
  expect(await hello.i_say_hello()).toBe("you say world!");
  expect(chain.height()).toBe(height);
});

test("stores nine values, and finds them again", async () => {
  await hello.hello_set_many();
  const { logs } = await hello.hello_read_many().outcome();
  expect(logs.map(({ value }) => new TextDecoder().decode(value))).toEqual(
    [1, 2, 3, 4, 5, 6, 7, 8, 9].map((index) => `key: hello-key-${index}, len: 10240`),
  );
});

test("starts every test afresh", async () => {
  await expect(hello.hello_read_many()).not.toEmit("topic: Hello read");
});

test("stores nothing when the gas runs out half way", async () => {
  await expect(hello.with({ gasLimit: 100_000_000n }).hello_set_many()).toFailWith("gas ran out");
  await expect(hello.hello_read_many()).not.toEmit("topic: Hello read");
});

test("refuses a call that no client would make", async () => {
  await expect(chain.call(hello.address, "helo")).toFailWith("Did you mean hello?");
  await expect(chain.call(hello.address, "hello_from", [Uint8Array.of(9)])).toFailWith(
    "Malformed argument name",
  );
});
