import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture, fromHex } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("fields"));
});
beforeEach(() => contract.reset());

const writtenKeys = () => contract.writes.map(([key]) => key).sort();

describe("a call pays only for what it touches", () => {
  test("an absent key reads as the initialiser, and is not written", () => {
    expect(contract.call("get_count")).toBe(7);
    expect([contract.reads, contract.writes]).toEqual([["00"], []]);
    expect(contract.call("all_tags")).toEqual([["new"], ["new"]]);
    expect(contract.writes).toEqual([]);
  });

  test("a field with no initialiser reads as zero", () => {
    expect(contract.call("defaults")).toBe(`${"A".repeat(43)} 0 false []`);
  });

  test("many changes are one read and one write", () => {
    contract.call("add_many", 100);
    expect([contract.reads, contract.writes]).toEqual([["00"], [["00", "6b000000"]]]);
  });

  test("a value that ends as it began is not written", () => {
    contract.call("assign", 1);
    contract.call("assign", 1);
    expect(contract.writes).toEqual([]);
    contract.call("tag_and_untag");
    expect(contract.writes).toEqual([]);
  });

  test("a field of a group has its own key", () => {
    contract.call("rename", "Al");
    expect([contract.reads, contract.writes]).toEqual([["0200"], [["0200", "02000000416c"]]]);
  });

  test("a static method has get_x and set_x", () => {
    expect(contract.call("bump")).toBe(8);
    expect(contract.writes).toEqual([["00", "08000000"]]);
  });
});

describe("a change in place is saved", () => {
  test("in an array, without touching another field that starts from the same one", () => {
    contract.call("tag", "a");
    expect(contract.writes).toEqual([["01", "02000000030000006e65770100000061"]]);
    expect(contract.call("all_tags")).toEqual([["new", "a"], ["new"]]);
  });

  test("in classes, groups and Cachers", () => {
    contract.call("change_in_place");
    expect(Object.fromEntries(contract.storage)).toEqual({
      "0201": "0100000009",
      "020200": "04",
      "03": "ffffffff00000000",
      "05": "0000000002000000",
    });
  });

  test("after the object was assigned", () => {
    contract.call("aim", 3);
    expect(contract.writes).toEqual([["08", "010300000000000000"]]);
    contract.call("aim", 0);
    expect(contract.writes).toEqual([["08", "00"]]);
  });

  test("unless a view made it, which fails also in a transaction", () => {
    expect(contract.view("sneak")).toBe(FAILS);
    expect(contract.call("sneak")).toBe(FAILS);
  });
});

describe("a group is assigned as an object is", () => {
  test("the old one keeps its values, and the new one becomes the field", () => {
    contract.call("change_in_place");
    expect(contract.call("replace_profile")).toEqual(["forgotten 1 4", "fresh 1 8"]);
    expect(contract.call("profiles")).toEqual(["fresh 1 8", "nobody 0 3"]);
  });

  test("two can be swapped", () => {
    contract.call("literal_profile");
    contract.call("swap_profiles");
    expect(contract.call("profiles")).toEqual(["literal 2 1", "nobody 0 3"]);
  });

  test("one that is a field already is copied", () => {
    contract.call("rename", "Al");
    contract.call("copy_profile");
    expect(contract.call("profiles")).toEqual(["Al 0 3", "Al 1 3"]);
  });
});

test("a Cacher has its initial value, and the bytes of a plain field", () => {
  expect(contract.call("greet", "yo")).toBe("hi yo");
  expect(contract.writes).toEqual([["06", "02000000796f"]]);
});

test("a new Cacher becomes the field that it is assigned to", () => {
  contract.call("replace_greeting");
  expect(contract.call("greet", "")).toBe("newer ");
});

test("raw storage and fields see each other's writes", () => {
  expect(contract.call("mix_raw", fromHex("00"), fromHex("09000000"))).toBe("1 9");
  expect(contract.call("get_count")).toBe(9);
});

test("stored bytes of the wrong shape fail the call", () => {
  contract.chain.setStorage(contract.address, fromHex("00"), fromHex("0100000000"));
  expect(contract.call("get_count")).toBe(FAILS);
});

test("a failed call changes nothing", () => {
  expect(contract.call("write_then_fail")).toBe(FAILS);
  expect(writtenKeys()).toEqual(["6b6579"]);
  expect(contract.chain.storage(contract.address, fromHex("6b6579"))).toBeUndefined();
  expect(contract.call("get_count")).toBe(7);
});
