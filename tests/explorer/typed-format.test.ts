import { expect, it } from "vitest";
import { formatTyped } from "../../testkit/debug/typed-format.js";

const ADDRESS = "A".repeat(43);
const fields = (type) => [{ name: "it", type }];

// Each puts a value of a type inside another type.
const WRAPPERS = {
  array: (type) => [{ array: type }, [ADDRESS]],
  set: (type) => [{ set: type }, new Set([ADDRESS])],
  "map's key": (key) => [{ map: { key, value: "u8" } }, new Map([[ADDRESS, 1]])],
  "map's value": (value) => [{ map: { key: "u8", value } }, new Map([[1, ADDRESS]])],
  option: (type) => [{ option: type }, ADDRESS],
  "option of an option": (type) => [{ option: { option: type } }, { some: ADDRESS }],
  ok: (ok) => [{ result: { ok, err: "address" } }, { ok: ADDRESS }],
  err: (err) => [{ result: { ok: "address", err } }, { err: ADDRESS }],
  class: () => [{ defined: "Box" }, { it: ADDRESS }],
  variant: () => [{ defined: "Either" }, { kind: "Second", it: ADDRESS }],
};

it.each(Object.entries(WRAPPERS))("names an address, but no string, in: %s", (_, wrap) => {
  const show = (type) => {
    const variants = [
      { name: "First", fields: fields("address") },
      { name: "Second", fields: fields(type) },
    ];
    const types = {
      Box: { kind: "struct", fields: fields(type) },
      Either: { kind: "union", variants },
    };
    return formatTyped({ types }, ...wrap(type), () => "zero");
  };
  expect(show("address")).toBe(show("string").replace(`"${ADDRESS}"`, "zero"));
  expect(show("string")).toContain(ADDRESS);
});
