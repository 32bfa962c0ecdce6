import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { deploy, fixture } from "../support/contracts.js";
import { createModel } from "./collections-model.js";

const NESTED_COUNTER = "ff00";
const { targets } = createModel();

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("collections"));
});

function callsOn(...names) {
  const common = ["set", "set", "set", "get", "has", "delete", "bump", "list", "replace"];
  const rare = ["clear", "remove", "removeAll", "copy"];
  const step = fc.record({
    target: fc.constantFrom(...names),
    action: fc
      .nat(2 * common.length + rare.length - 1)
      .map((n) => [...common, ...common, ...rare][n]),
    key: fc.nat(3),
    inner: fc.nat(3),
    value: fc.nat(1000),
  });
  // Both long calls and many short ones.
  const call = fc.oneof(
    fc.array(step, { minLength: 1, maxLength: 2 }),
    fc.array(step, { minLength: 10, maxLength: 40 }),
  );
  return fc.array(call, { minLength: 1, maxLength: 8 });
}

function agreesWithModel(calls) {
  contract.reset();
  const model = createModel();
  // A nested FastMap cannot list its entries to delete them.
  const leavesNothing = calls.flat().every(({ target }) => target !== "fasts");
  for (const steps of calls) {
    expect(contract.call("run", steps)).toEqual(steps.map((one) => model.apply(one).map(BigInt)));
    const keys = [...contract.storage.keys()].filter((key) => key !== NESTED_COUNTER);
    if (leavesNothing) expect(keys.length).toBe(model.keyCount());
  }
}

test.each(targets)(
  "%s behaves as JavaScript's does, and stores nothing that was deleted",
  (name) => {
    fc.assert(fc.property(callsOn(name), agreesWithModel), { seed: 4, numRuns: 40 });
  },
);

test("collections that are used together do not disturb each other", () => {
  fc.assert(fc.property(callsOn(...targets), agreesWithModel), { seed: 5, numRuns: 40 });
});

// Deployed contracts depend on these bytes, which docs/storage.md describes. They must never change.
test("the storage layout is the documented one", () => {
  contract.reset();
  const set = (target, key, inner, value) => ({ target, action: "set", key, inner, value });
  contract.call("run", [
    set("vector", 0, 0, 0xa1),
    set("fast", 7, 0, 0xa2),
    set("iterable", 7, 0, 0xa3),
    set("fasts", 7, 8, 0xa4),
    set("vectors", 7, 0, 0xa5),
  ]);
  const spaced = {
    "00": "01000000",
    "00 00000000": "a1000000",
    "0200 07": "a2000000",
    "0202": "01000000",
    "0202 00 00000000": "07",
    "0202 01 07": "00000000",
    "0202 02 07": "a3000000",
    "04 07": "01000000",
    "ff01000000 08": "a4000000",
    "03": "01000000",
    "03 00 00000000": "07",
    "03 01 07": "00000000",
    "03 02 07": "02000000",
    ff02000000: "01000000",
    "ff02000000 00000000": "a5000000",
    [NESTED_COUNTER]: "02000000",
  };
  const expected = Object.entries(spaced).map(([key, value]) => [key.replaceAll(" ", ""), value]);
  expect(contract.storage).toEqual(new Map(expected));
});
