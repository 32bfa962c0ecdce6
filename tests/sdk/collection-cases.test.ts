import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("collection-cases"));
});
beforeEach(() => contract.reset());

const call = (...args) => contract.call(...args);
const traffic = () => [contract.reads.length, contract.writes.length];

test("a FastMap's get is one read, and its set one write", () => {
  call("set_balance", "a", 5n);
  expect(traffic()).toEqual([0, 1]);
  expect(call("balance", "a")).toBe(5n);
  expect(traffic()).toEqual([1, 0]);
  call("open", "a");
  expect(traffic()).toEqual([0, 1]);
});

describe("the faults of the Rust SDK's collections are absent", () => {
  test("two writes to a nested map in one call are both kept", () => {
    call("set_team", 1, "first");
    call("write_twice", 1);
    expect(call("team", 1)).toEqual(["first", "second", "third"]);
  });

  test("replacing a nested map removes its old entries", () => {
    call("set_team", 1, "old");
    const keys = contract.storage.size;
    call("set_team", 1, "new");
    expect(call("team", 1)).toEqual(["new"]);
    expect(contract.storage.size).toBe(keys);
  });

  test("copying a nested map to another key leaves it whole, and apart", () => {
    call("set_team", 1, "a");
    call("copy_team", 1, 2);
    expect([call("team", 1), call("team", 2)]).toEqual([["a"], ["a", "only in the copy"]]);
  });

  test("assigning a new map to a field clears it", () => {
    call("set_top", "old");
    call("assign_top", "new");
    expect(call("tops")).toEqual([["new", "later"], []]);
    call("empty_top");
    expect([...contract.storage.keys()]).toEqual(["ff00"]);
  });

  test("an item of a vector stays itself when another is read", () => {
    expect(call("hold_two_items")).toEqual([1n, 1n, 2n]);
    expect([call("item", 0), call("item", 1)]).toEqual([1n, 2n]);
  });

  test("keys() leaves out a key that was removed in the same call", () => {
    call("set_top", "a");
    call("set_top", "b");
    expect(call("delete_and_list", "a", false)).toEqual(["b"]);
  });

  test("iteration finds a key that was removed and inserted again", () => {
    call("set_top", "a");
    expect(call("delete_and_list", "a", true)).toEqual(["a"]);
  });

  test("saving twice does not list a key twice", () => {
    call("set_top", "a");
    call("set_top", "a");
    expect(call("tops")).toEqual([["a"], []]);
  });

  test("clearing a map that belongs to no field touches no field", () => {
    call("set_first", 7);
    expect(call("clear_loose")).toBeUndefined();
    expect(Object.fromEntries(contract.storage)).toEqual({ "00": "07000000", ff00: "01000000" });
  });
});

describe("no change is dropped in silence", () => {
  test("a changed fallback must be stored", () => {
    expect(call("credit", "a", false)).toBe(FAILS);
    expect(call("credit", "a", true)).toBe(5n);
    expect(call("credit", "a", false)).toBe(10n);
    expect(call("credit", "a", false)).toBe(15n);
  });

  test("which it is also inside a collection that is new itself", () => {
    expect([call("credit_nested"), call("credit_nested")]).toEqual([5n, 10n]);
  });

  test("a new collection with entries must be stored", () => {
    expect(call("forget_to_store")).toBe(FAILS);
  });

  test("a field's old collection cannot be used after an assignment", () => {
    expect(call("use_replaced")).toBe(FAILS);
  });

  test("a FastMap can be moved but not copied", () => {
    expect(call("move_fast", false)).toBe(FAILS);
    expect(call("move_fast", true)).toBe(42);
  });
});

test("nested maps can be swapped, and a field copied", () => {
  call("set_team", 1, "a");
  call("set_team", 2, "b");
  call("swap_teams", 1, 2);
  expect([call("team", 1), call("team", 2)]).toEqual([["b"], ["a"]]);
  call("set_top", "a");
  call("copy_top");
  expect(call("tops")).toEqual([["a"], ["a", "only in the copy"]]);
});

test("clearing reaches every level", () => {
  call("fill_deep");
  expect(contract.storage.size).toBe(7);
  call("clear_deep");
  expect([...contract.storage.keys()]).toEqual(["ff00"]);
});

test("a vector checks its bounds", () => {
  expect(call("pop")).toBe(FAILS);
  call("hold_two_items");
  expect([call("item", 2), call("item", -1), call("pop")]).toEqual([FAILS, FAILS, 2n]);
});
