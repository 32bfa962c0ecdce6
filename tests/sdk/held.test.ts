import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture, project } from "../support/contracts.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("held"));
});
beforeEach(() => contract.reset());

describe("an object that is held while its stored value changes", () => {
  test.each([
    "reading it",
    "writing the old value",
    "writing another field",
    "storing it again",
    "assigning the result of the call",
    "a field changed by a second call",
    "a field changed afterwards",
    "a raw write",
    "a raw removal",
  ])("fails the call: %s", (name) => {
    expect(contract.call("across", name)).toBe(FAILS);
  });

  test.each([
    ["reading afresh", "3 0"],
    ["an unchanged field", "Al"],
    ["an object in two fields", "3 5"],
    ["a fallback that is stored elsewhere", "3 0"],
  ])("does no harm: %s", (name, expected) => {
    expect(contract.call("across", name)).toBe(expected);
  });

  test.each([
    ["nothing", 0],
    ["a loop whose items change behind it", 23],
    ["forEach, while items change behind it", 23],
    ["an unchanged item", 4],
    ["a loop whose array grows", FAILS],
    ["a changed item", FAILS],
    ["a search", FAILS],
    ["shortening", FAILS],
    ["pushing", FAILS],
    ["popping", FAILS],
    ["joining", FAILS],
    ["a view of bytes", FAILS],
    ["a DataView", FAILS],
    ["a callback over bytes that change", FAILS],
    ["a callback over bytes that stay", 2],
    ["forEach over bytes", FAILS],
    ["a deleted entry", FAILS],
    ["an entry of a deleted FastMap", FAILS],
  ])("in a container: %s", (name, expected) => {
    expect(contract.call("containers", name)).toBe(expected);
  });
});

test("a raw key that is plainly the contract's own needs no checks, and any other gets them", async () => {
  const writing = (key) =>
    deploy(
      project(`import { storage } from "pchain-as/assembly";
      const PREFIX = "user:";
      @contract export class C {
        list: u8[] = [];
        @call run(name: string): i32 {
          const held = this.list;
          storage.set(PREFIX + name, "a");
          storage.remove(\`\${PREFIX}/\${name}\`);
          held.push(1);
          storage.remove(${key});
          return held.length;
        }
      }`),
    );
  const [own, unknown] = [await writing("`a${name}`"), await writing("`${name}`")];
  expect([own.call("run", "\0"), unknown.call("run", "a")]).toEqual([1, 1]);
  expect(unknown.call("run", "\0")).toBe(FAILS);
  expect(own.wasm.length).toBeLessThan(unknown.wasm.length - 300);
});

describe("the fallback of unwrapOr", () => {
  describe.each(["entry", "Option field", "Result field"])("for an %s", (source) => {
    test("must be stored once it is changed", () => {
      expect(contract.call("fallback", source, "change")).toBe(FAILS);
    });

    test.each([
      ["read", 0],
      ["store in an entry", 0],
      ["store deep in a field", 1],
      ["store and call out", 0],
      ["store a copy in its place", 0],
    ])("is fine to %s", (use, expected) => {
      expect(contract.call("fallback", source, use)).toBe(expected);
    });
  });

  test("may be changed where storage is not involved, or in a view", () => {
    expect(contract.call("fallback", "own Option", "change")).toBe(0);
    expect(contract.call("fallback", "own Result", "change")).toBe(0);
    expect(contract.view("preview")).toBe(1);
  });
});

// The values are those of a, b, group.cacher, group.inner.n and inner.n.
test.each([
  ["swapping Cachers", [2, 1, 4, 0, 0]],
  ["a replaced Cacher", [7, 11, 4, 0, 0]],
  ["a copied Cacher", [5, 1, 4, 0, 0]],
  ["a Cacher of a new group", [1, 2, 5, 0, 0]],
  ["the parts of a replaced group", [4, 2, 5, 6, 0]],
  ["the parts of a new group, taken for fields", [5, 2, 4, 0, 6]],
])("Cachers and groups are assigned as objects are: %s", (name, expected) => {
  expect(contract.call("handles", name)).toEqual(expected);
  expect(contract.view("handled")).toEqual(expected);
});
