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
