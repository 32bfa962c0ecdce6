import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("held-options"));
});
beforeEach(() => {
  contract.reset();
  contract.call("prepare");
});

/** The results if the callee changes everything, and if it changes nothing. */
const across = (method, name) =>
  ["everything", "nothing"].map((callee) => contract.call(method, name, callee));

describe("fails after a re-entrant call, only if that changed the stored value", () => {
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
    expect(across("option", source)).toEqual([FAILS, value]);
  });

  test.each([
    "isSome",
    "a comparison with null",
    "the right side of ==",
    "isOk",
    "isSome of a field with an object",
    "isSome of an entry with an object",
    "the value of a listed entry",
    "storing it in a field",
    "storing it in an item",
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
