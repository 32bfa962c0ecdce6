import { expect, test } from "vitest";
import { toJson } from "../../runtime/abi/values.js";
import { decodeValue, encodeArguments, encodeValue } from "../../runtime/index.js";

const fields = [
  { name: "id", type: "u64" },
  { name: "sizes", type: { array: { defined: "Size" } } },
  { name: "extra", type: { map: { key: "i8", value: "bytes" } } },
];
const abi = {
  name: "Shop",
  types: {
    Order: { kind: "struct", fields },
    Size: { kind: "enum", variants: ["Small", "Large"] },
    Chain: { kind: "struct", fields: [{ name: "next", type: { option: { defined: "Chain" } } }] },
  },
  methods: [
    { name: "place", kind: "call", parameters: [{ name: "order", type: { defined: "Order" } }] },
    { name: "close", kind: "call", parameters: [] },
  ],
};
const order = {
  id: 2n ** 64n - 1n,
  sizes: ["Large"],
  extra: new Map([
    [1, Uint8Array.of(7)],
    [-1, Uint8Array.of()],
  ]),
};

test("a value and its JSON form have the same bytes", () => {
  const expected = "ffffffffffffffff 01000000 01 02000000 ff 00000000 01 01000000 07";
  for (const value of [order, JSON.parse(JSON.stringify(toJson(order)))]) {
    const [bytes] = encodeArguments(abi, "place", [value]);
    expect(Buffer.from(bytes).toString("hex")).toBe(expected.replaceAll(" ", ""));
    expect(decodeValue({ defined: "Order" }, bytes, abi)).toEqual(order);
  }
});

test("no arguments are None", () => {
  expect(encodeArguments(abi, "close", [])).toBeUndefined();
});

test.each([
  [
    { id: -1 },
    "Argument order.id must be a u64 (a whole number from 0 to 18446744073709551615), got -1.",
  ],
  [{ id: 2 ** 60 }, "since a number this large may be rounded"],
  [{ id: "1.5" }, 'got "1.5"'],
  [{ id: undefined }, "Argument order.id must be a u64"],
  [
    { sizes: ["Small", "Huge"] },
    'Argument order.sizes[1] must be one of Small, Large, got "Huge".',
  ],
  [
    {
      extra: [
        [1, []],
        ["1", []],
      ],
    },
    "Argument order.extra has the key 1 twice.",
  ],
  [{ extra: { 1: [256] } }, 'Argument order.extra["1"][0] must be a u8'],
  [{ colour: "red" }, 'Argument order has no field "colour"'],
])("an error names the part that is wrong: %o", (change, message) => {
  expect(() => encodeArguments(abi, "place", [{ ...order, ...change }])).toThrow(message);
});

test("a wrong method or count of arguments is named", () => {
  expect(() => encodeArguments(abi, "palce", [])).toThrow("Did you mean place?");
  expect(() => encodeArguments(abi, "place", [])).toThrow(
    "place(order: Order): void takes 1 argument, got 0.",
  );
});

test("half a surrogate pair is refused, not replaced", () => {
  expect(() => encodeValue("string", "\ud800")).toThrow("broken surrogate");
});

test("depth is limited both ways", () => {
  const endless = {};
  endless.next = endless;
  expect(() => encodeValue({ defined: "Chain" }, endless, abi)).toThrow("deeper than 256");
  const bytes = new Uint8Array(10_000).fill(1);
  expect(() => decodeValue({ defined: "Chain" }, bytes, abi)).toThrow("deeper than 256");
});
