import { beforeAll, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("language"));
});

test("an integer changes its value only by a cast", () => {
  expect(contract.view("to_unsigned", 5n)).toBe(5n);
  expect(contract.view("to_unsigned", -1n)).toBe(FAILS);
  expect(contract.view("to_signed", 2 ** 31 - 1)).toBe(2 ** 31 - 1);
  expect(contract.view("to_signed", 2 ** 31)).toBe(FAILS);
  expect(contract.view("cast", -1n)).toBe(2n ** 64n - 1n);
  expect(contract.view("mixed_sum", 0n, 1)).toBe(1n);
  expect(contract.view("mixed_sum", 0n, -1)).toBe(FAILS);
});

test("== compares numbers and bit operators combine bits, whatever the signs", () => {
  expect(contract.view("mixed_equal", 2 ** 32 - 1, -1)).toBe(false);
  expect(contract.view("mixed_equal", 7, 7)).toBe(true);
  expect(contract.view("mask", 0xff, -1)).toBe(0xffffff07);
});

test("constants are worked out exactly", () => {
  expect(contract.view("constants")).toEqual([10n ** 12n, 2n ** 64n - 1n, 1024n, 1000n]);
});

test("wrapping(…) covers what is written inside it, not what that calls", () => {
  expect(contract.view("wrapping_is_lexical", 1)).toBe(2 ** 32 - 1);
  expect(contract.view("wrapping_is_lexical", 2 ** 16)).toBe(FAILS);
});

test("the standard library keeps its own arithmetic", () => {
  expect(contract.view("library_wraps", [2 ** 31 - 1, -(2 ** 31), 0, 0])).toBe(3);
});

test("the target of an update is evaluated once", () => {
  expect(contract.view("updates_once")).toEqual([11, 21, 29, 40, 30, 6, 5]);
});

test("for … of nests, and takes break and continue", () => {
  expect(contract.view("loop", [2, 1, 3, 9, 4])).toBe(55);
  expect(contract.view("loop", [])).toBe(0);
});

test("virtual calls and instanceof work", () => {
  expect(contract.view("virtual", 3)).toEqual([9, 0, 0]);
});

test("bounds checks, assert and throw stay in the release build, and their messages do not", () => {
  expect([0, 1, -1].map((index) => contract.view("item", [5], index))).toEqual([5, FAILS, FAILS]);
  expect([0, 1, 2].map((value) => contract.view("guarded", value))).toEqual([0, FAILS, FAILS]);
  expect(Buffer.from(contract.wasm).toString("latin1").replaceAll("\0", "")).not.toMatch(
    /refused|got /,
  );
});

test("memory grows as it is needed", () => {
  expect(contract.view("large", 300_000)).toBe(600_007);
  expect(contract.view("large", -1)).toBe(FAILS);
});

test("a contract can be used through an interface, and an arrow function can use the chain", () => {
  expect(contract.view("through_interface")).toBe(`Hello, Language at ${contract.address}`);
});

test("a literal is shifted in the wide type that is expected", () => {
  expect(contract.view("wide_shifts", 40)).toEqual([
    2n ** 64n,
    2n ** 64n - 1n,
    3n << 32n,
    2n ** 40n,
  ]);
});

test("a shift by a negative count, or a native one by the width, fails", () => {
  expect(contract.view("shift", 0x81, 7)).toEqual([0x80, 1, 0x80]);
  expect([8, -1, 256].map((count) => contract.view("shift", 1, count))).toEqual([
    FAILS,
    FAILS,
    FAILS,
  ]);
  expect(contract.view("wide_shift_by", -1)).toBe(FAILS);
});

test("integers of different signs are ordered as numbers", () => {
  for (const a of [0n, 5n, 2n ** 64n - 1n]) {
    for (const b of [-(2 ** 31), -1, 0, 5, 255]) {
      const expected = [a < b, a <= b, a > b, a >= b, b < a, 3 <= b, true];
      expect(contract.view("order", a, b, 3), `${a} and ${b}`).toEqual(expected);
    }
  }
});

test("a native integer widens on the left too, and in min and max", () => {
  const large = 2n ** 100n;
  expect(contract.view("wide_on_the_right", 3n, large)).toEqual([3n * large, 1n, 3n, large, large]);
});

test("negation and abs are exact", () => {
  expect(contract.view("signs", 2 ** 32 - 1, -5)).toEqual([1n - 2n ** 32n, 5n]);
  expect(contract.view("signs", 0, -(2 ** 31))).toBe(FAILS);
});

test("an empty string is false, and a test for null narrows", () => {
  expect(contract.view("truthy", "a")).toEqual(["true", "a", "1", "a"]);
  expect(contract.view("truthy", null)).toEqual(["false", "other"]);
  expect(contract.view("truthy", "")).toBe(FAILS);
  expect([contract.address, null].map((one) => contract.view("narrowed", one))).toEqual([32, 0]);
});

test("a byte array takes only bytes", () => {
  expect([255, 256, -1].map((n) => contract.view("store_byte", n))).toEqual([255, FAILS, FAILS]);
});

test("sorting is right for values that are far apart", () => {
  expect(contract.view("sorted", [2e9, -2e9, 0])).toEqual([-2e9, 0, 2e9]);
});

test("an array grows only by one item at its end", () => {
  expect(contract.view("grow", 1, 2)).toEqual([5, 9]);
  expect(contract.view("grow", 0, 0)).toEqual([]);
  expect([contract.view("grow", 2, 1), contract.view("grow", 0, 2)]).toEqual([FAILS, FAILS]);
});
