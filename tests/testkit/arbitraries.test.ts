import fc from "fast-check";
import { encodeArguments } from "pchain-as";
import { accounts, arbitraryCall } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Lab from "../../build/lab.client.js";
import Token from "../../build/token.client.js";

const sample = (arbitrary) => fc.sample(arbitrary, { seed: 1, numRuns: 300 });

test("draws every @call method, with arguments that fit it", () => {
  const calls = sample(arbitraryCall(Lab));
  for (const { method, args } of calls) encodeArguments(Lab.abi, method, args);
  const names = Lab.abi.methods.filter(({ kind }) => kind === "call").map(({ name }) => name);
  expect(new Set(calls.map(({ method }) => method))).toEqual(new Set(names));
});

test("draws small amounts, huge ones and the limits, and only the given addresses", () => {
  const options = { methods: ["transfer"], addresses: [accounts.bob] };
  const args = sample(arbitraryCall(Token, options)).map((call) => call.args);
  expect(new Set(args.map(([to]) => to))).toEqual(new Set([accounts.bob, null]));
  const amounts = args.map(([, amount]) => amount);
  expect(amounts).toEqual(expect.arrayContaining([0n, 2n ** 64n - 1n]));
  expect(amounts.filter((amount) => amount <= 100n).length).toBeGreaterThan(100);
  expect(amounts.filter((amount) => amount > 2n ** 32n).length).toBeGreaterThan(30);
});

test("a failing call shrinks to the least that fails", () => {
  const calls = arbitraryCall(Lab, { methods: ["checked"] });
  const property = fc.property(calls, ({ args }) => args[0] < 10);
  const { counterexample } = fc.check(property, { seed: 1 });
  expect(counterexample).toEqual([{ method: "checked", args: [10] }]);
});

test("an unknown method is refused", () => {
  expect(() => arbitraryCall(Token, { methods: ["tranfser"] })).toThrow("Did you mean transfer?");
});
