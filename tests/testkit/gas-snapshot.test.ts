import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findRegressions, readGasSnapshot, writeGasSnapshot } from "../../testkit/gas/snapshot.js";
import { GasTally } from "../../testkit/gas/tally.js";
import { workspace } from "../cli/support.js";

function used(...amounts) {
  const tally = new GasTally();
  for (const gas of amounts) tally.record("A", "f", BigInt(gas));
  return tally.methods;
}

test("one more gas in one of many calls is a regression, and more calls are none", () => {
  const recorded = { "A.f": [3, 3000] };
  expect(used(900, 1000, 1100)).toEqual({ "A.f": { calls: 3, total: 3000, min: 900, max: 1100 } });
  expect(findRegressions(recorded, used(1000, 1000, 1001))).toEqual(["A.f: 1,000 → 1,001 (+1)"]);
  expect(findRegressions(recorded, used(1000, 1000, 1000, 1000))).toEqual([]);
  expect(findRegressions(recorded, used(999))).toEqual([]);
  expect(findRegressions({}, used(5))).toEqual([]);
});

test("the file is sorted JSON with a version, and a damaged one is refused", () => {
  const { path, write } = workspace();
  const tests = new Map([
    ['b "quoted"', { "A.f": [1, 2] }],
    ["__proto__", { "A.g": [3, 4] }],
  ]);
  writeGasSnapshot(path("gas.json"), new Map([["a.test.ts", tests]]));
  expect(readFileSync(path("gas.json"), "utf8")).toMatch(/"version": 1,[^]*__proto__[^]*quoted/);
  expect(readGasSnapshot(path("gas.json")).get("a.test.ts")).toEqual(tests);

  expect(() => readGasSnapshot(write("new.json", { version: 2, files: {} }))).toThrow("Upgrade");
  const damaged = { version: 1, files: { a: { b: { "A.f": [0, 1] } } } };
  expect(() => readGasSnapshot(write("bad.json", damaged))).toThrow("[calls, gas]");
});
