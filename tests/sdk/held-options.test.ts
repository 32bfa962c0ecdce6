import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("held-options"));
});
function startAfresh() {
  contract.reset();
  contract.call("prepare");
}
beforeEach(startAfresh);

/** The results if the callee changes everything, and if it changes nothing. */
const across = (method, name) =>
  ["everything", "nothing"].map((callee) => {
    startAfresh();
    return contract.call(method, name, callee);
  });

describe("an Option of a number is only a value, so it can be compared before and after", () => {
  test.each([
    ["a field", 5],
    ["a None field", 0],
    ["a Cacher", 5],
    ["a field of an object", 5],
    ["a deleted entry", 5],
    ["a changed entry", 5],
    ["an absent entry", 0],
    ["an item", 5],
    ["an entry of a deleted FastMap", 5],
  ])("the Option of %s", (source, value) => {
    expect(across("option", source)).toEqual([value, value]);
  });

  test("a Result and a listed entry too", () => {
    expect(across("use", "plain values")).toEqual([15, 15]);
  });
});

describe("fails after a re-entrant call, only if that added or removed the object", () => {
  test.each([
    "a comparison with null",
    "isNone of an entry that was absent",
    "isSome of a field with an object",
    "isSome of an entry with an object",
    "storing it in a field",
    "deleting the entry first",
  ])("%s", (name) => {
    expect(across("use", name)).toEqual([FAILS, 1]);
  });

  test.each([
    "getOr",
    "unwrapOr",
    "unwrapOr of a field",
    "getOr of a collection",
    "unwrapOr of a collection",
  ])("the fallback of %s", (source) => {
    expect(across("fallback", source)).toEqual([FAILS, 1]);
  });
});

test("holding is no fault, where nothing is used", () => {
  expect(contract.call("use", "nothing", "everything")).toBe(1);
  expect(contract.call("fallback", "none", "everything")).toBe(1);
});

test("an Option whose value the contract has replaced itself is a plain value", () => {
  expect(contract.call("effects_first")).toEqual([5, 5, 5, 0, 1, 6]);
});

test("a raw write puts an Option out of date too", () => {
  expect(contract.call("raw")).toBe(FAILS);
});
