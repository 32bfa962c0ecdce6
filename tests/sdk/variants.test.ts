import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { checkAbi } from "../../runtime/abi/check.js";
import { decodeEvent } from "../../runtime/abi/events.js";
import { decodeValue, encodeValue, toJson } from "../../runtime/abi/values.js";
import { arbitraryOf } from "../../testkit/arbitraries.js";
import { deploy, FAILS, fixture, fromHex, hex } from "../support/contracts.js";

const ACTION = { defined: "Action" };
const to = Buffer.alloc(32, 7).toString("base64url");
const pay = (amount) => ({ kind: "Pay", to, amount });
const batch = (...actions) => ({ kind: "Batch", actions });
const stop = { kind: "Stop" };
const later = (delay, next, memo = { kind: "Nothing" }, limits = []) => ({
  kind: "Later",
  delay,
  next,
  memo,
  limits: new Map(limits),
});

let contract;
beforeAll(async () => void (contract = await deploy(fixture("variants"))));
beforeEach(() => contract.reset());

describe("bytes", () => {
  const limits = [
    [2, 1n << 64n],
    [9, 1n],
  ];
  // What Rust's borsh 0.10 writes for the same enums.
  test.each([
    [
      "echo",
      pay(258n),
      "0007070707070707070707070707070707070707070707070707070707070707070201000000000000",
    ],
    ["echo", stop, "01"],
    [
      "echo",
      batch(stop, pay(258n), batch()),
      "02030000000100070707070707070707070707070707070707070707070707070707070707070702010000000000000200000000",
    ],
    [
      "echo",
      later(513, later(1, stop), { kind: "Just", value: "é" }, limits),
      "0301020301000100000000000102000000c3a90200000002000000000000000001000000000000000901000000000000000000000000000000",
    ],
    ["wrapped", { ok: { id: 5, action: stop, undo: batch() } }, "01010501010200000000"],
    ["wrapped", { err: { kind: "Just", value: -2 } }, "0001feffffff"],
  ])("are Rust's, in the contract and in TypeScript (%#)", (method, value, bytes) => {
    const { returns } = contract.abi.methods.find(({ name }) => name === method);
    expect(hex(encodeValue(returns, value, contract.abi))).toBe(bytes);
    expect(decodeValue(returns, fromHex(bytes), contract.abi)).toEqual(value);
    expect(hex(contract.raw(method, [fromHex(bytes)]))).toBe(bytes);
  });

  test.each(["", "04", "ff", "0100", "00", "020100000004", "0202000000 01"])(
    "%j is no Action",
    (bytes) => {
      expect(contract.raw("describe", [fromHex(bytes)])).toBe(FAILS);
      expect(() => decodeValue(ACTION, fromHex(bytes), contract.abi)).toThrow();
    },
  );

  test("random values come back, also through JSON", () => {
    const kinds = new Set();
    const comesBack = (action) => {
      kinds.add(action.kind);
      expect(contract.view("echo", JSON.parse(JSON.stringify(toJson(action))))).toEqual(action);
    };
    fc.assert(fc.property(arbitraryOf(contract.abi, ACTION), comesBack), { seed: 1 });
    expect(kinds.size).toBe(4);
  });
});

test("instanceof, casts and methods go by the variant", () => {
  expect(contract.view("describe", pay(5n))).toBe("pay 5 1 false");
  expect(contract.view("describe", stop)).toBe("other 0 1 true");
  expect(contract.view("describe", batch(pay(5n), later(1, pay(6n))))).toBe("other 11 2 false");
  expect(contract.view("amount_of", pay(5n))).toBe(5n);
  expect(contract.view("amount_of", stop)).toBe(FAILS);
  expect(contract.view("maybe", 0)).toEqual({ kind: "Nothing" });
  expect(contract.view("maybe", -3)).toEqual({ kind: "Just", value: -3 });
});

test("after instanceof, the value is of that variant", () => {
  const guarded = (action, undo = null) => contract.view("guarded", { id: 0, action, undo });
  expect(guarded(pay(4n))).toEqual([4n, 8n, 7n]);
  expect(guarded(stop, pay(3n))).toEqual([0n, 7n, 3n]);
  expect(guarded(later(1, later(2, batch(stop, pay(5n)))), stop)).toEqual([0n, 7n, 5n, 0n]);
});

test("they are keys, and parts of events", () => {
  const actions = [stop, pay(1n), pay(2n), stop, pay(1n)];
  expect(actions.map((action) => contract.call("propose", "a", action))).toEqual([1, 1, 1, 2, 2]);
  expect(decodeEvent(contract.abi, contract.outcome.logs[0])).toEqual({
    name: "Proposed",
    fields: { action: pay(1n), again: pay(1n) },
  });
});

test("a change in place is saved, and fails in a view", () => {
  expect(contract.view("get")).toEqual(stop);
  contract.call("set", pay(10n));
  contract.call("propose", "a", pay(20n));
  contract.call("raise", "a");
  expect(contract.view("stored", "a")).toEqual([pay(11n), pay(22n), pay(23n), pay(20n)]);
  expect(contract.view("raise_in_view")).toBe(FAILS);
});

// `hold` takes the first Pay of `before`, calls back in to store `after`, and uses that Pay.
test.each([
  ["an equal value", pay(1n), pay(1n), 1n, 101n],
  ["other fields", pay(1n), pay(2n), FAILS, FAILS],
  ["another variant", pay(1n), stop, FAILS, FAILS],
  ["another variant with fields", pay(0n), later(0, stop), FAILS, FAILS],
  ["a change beside it", batch(pay(1n), stop), batch(pay(1n), pay(3n)), 1n, 101n],
  ["another variant in its place", batch(pay(1n)), batch(stop), FAILS, FAILS],
  ["another variant around it", batch(pay(1n)), pay(1n), FAILS, FAILS],
])("a held variant after a re-entrant call has stored %s", (_, before, after, read, written) => {
  for (const [writes, expected] of [
    [false, read],
    [true, written],
  ]) {
    contract.call("set", before);
    expect(contract.call("hold", after, writes)).toBe(expected);
  }
  if (written === FAILS) return;
  const stored = contract.view("get");
  expect(stored.actions?.[0] ?? stored).toEqual(pay(written));
});

test.each(["instanceof", "method", "store"])(
  "a replaced variant with no fields fails: %s",
  (use) => {
    expect(contract.call("hold_variant", stop, use)).toBe(true);
    expect(contract.call("hold_variant", pay(1n), use)).toBe(FAILS);
    expect(contract.call("hold_variant", pay(1n), "nothing")).toBe(true);
  },
);

test("a held object whose fields have changed still tells its variant", () => {
  contract.call("set", pay(1n));
  expect(contract.call("hold_variant", pay(2n), "instanceof")).toBe(false);
});

test("the ABI has the variants in the order of their numbers, and is of version 2", () => {
  const { abiVersion, types } = checkAbi(contract.abi);
  expect(abiVersion).toBe(2);
  expect(Object.keys(types).sort()).toEqual(["Action", "Maybe<i32>", "Maybe<string>", "Proposal"]);
  expect(types.Action).toMatchObject({
    kind: "union",
    docs: "What a proposal does.",
    variants: [
      { name: "Pay", docs: "Sends Grays." },
      { name: "Stop", fields: [] },
      { name: "Batch" },
      { name: "Later" },
    ],
  });
});
