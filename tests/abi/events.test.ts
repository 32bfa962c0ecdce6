import { describe, expect, test } from "vitest";
import { checkAbi } from "../../runtime/abi/check.js";
import { compareBuilds, formatDifference } from "../../runtime/abi/differences.js";
import { decodeEvent } from "../../runtime/abi/events.js";
import { encodeValue } from "../../runtime/abi/values.js";
import { arbitraryOf } from "../../testkit/arbitraries.js";
import { fromHex, hex, utf8 } from "../support/contracts.js";

const fields = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
const tagged = (name, tag, types) => ({
  name,
  tag,
  fields: fields(types),
  topicFields: Object.keys(types),
});
const MAYBE = { option: "address" };

const sample = () => ({
  abiVersion: 2,
  name: "Sample",
  init: "start",
  methods: [
    { name: "start", kind: "call", parameters: [], nonPayable: true },
    { name: "look", kind: "view", parameters: [] },
  ],
  events: [
    { name: "Set", fields: fields({ on: "bool" }) },
    tagged("TransferFrom", 0, { id: "string", from: "address", to: MAYBE }),
    tagged("SetSpender", 1, { id: "string", spender: MAYBE }),
  ],
  types: {
    Action: {
      kind: "union",
      variants: [
        { name: "Pay", fields: fields({ amount: "u8" }) },
        { name: "Stop", fields: [] },
      ],
    },
  },
  storage: [],
  build: { wasmHash: "", toolchain: {}, settings: {}, sources: {} },
});

const changed = (change) => {
  const abi = sample();
  change(abi);
  return abi;
};

const text = (value) => hex(utf8(value));
const address = (bytes) => Buffer.from(bytes, "hex").toString("base64url");
const decode = (topic, value = "", abi = sample()) =>
  decodeEvent(abi, { topic: fromHex(topic), value: fromHex(value) });

describe("decodeEvent", () => {
  const owner = "aa".repeat(32);

  test.each([
    ["another name", text("Sets"), "01"],
    ["no topic", "", "01"],
    ["a short value", text("Set"), ""],
    ["a long value", text("Set"), "0100"],
    ["a value that is not canonical", text("Set"), "02"],
    ["a value where there is none", `01${text("a")}00`, "00"],
    ["a short topic", `00${owner}`, ""],
    ["a string that is not UTF-8", "01ff00", ""],
    ["an unknown tag", "0200", ""],
  ])("passes over %s", (_, topic, value) => expect(decode(topic, value)).toBeUndefined());

  test("an ABI of 0.1.0 has no events", () => {
    expect(decode(text("Set"), "01")).toEqual({ name: "Set", fields: { on: true } });
    expect(decode(text("Set"), "01", { types: {} })).toBeUndefined();
  });

  test("an address that ends as None does is read, since it is no text", () => {
    const spender = `${"aa".repeat(31)}00`;
    expect(decode(`01${text("id")}01${spender}`).fields).toEqual({
      id: "id",
      spender: address(spender),
    });
  });

  test("a topic with two readings has none", () => {
    // Also a None for an id that is 32 bytes longer.
    expect(decode(`01${text("id")}01${"00".repeat(32)}`)).toBeUndefined();

    // Also a transfer from the last 32 bytes of the id.
    const from = `01${"aa".repeat(31)}`;
    const burn = (id) => decode(`00${text(id)}${from}00`);
    expect(burn("x".repeat(32))).toBeUndefined();
    expect(burn("x".repeat(31)).fields).toMatchObject({ from: address(from), to: null });
  });

  test("a log that two events could be is neither", () => {
    const abi = changed(({ events }) =>
      events.push({
        ...tagged("S", 0x53, { rest: "string" }),
        fields: fields({ rest: "string", n: "u8" }),
      }),
    );
    expect(decode(text("Set"), "01", abi)).toBeUndefined();
    expect(decode(text("Set"), "02", abi)).toEqual({ name: "S", fields: { rest: "et", n: 2 } });
  });
});

test.each([
  [(abi) => (abi.abiVersion = 3), /reads up to 2/],
  [(abi) => (abi.abiVersion = 1), /abiVersion must be 2/],
  [(abi) => (abi.init = "look"), /init must be the name of a method/],
  [(abi) => (abi.init = null), /init must be the name of a method/],
  [(abi) => (abi.methods[0].nonPayable = "no"), /nonPayable must be true or absent/],
  [(abi) => (abi.events = {}), /events must be an array/],
  [(abi) => (abi.events[1].name = "Set"), /events has "Set" twice/],
  [(abi) => (abi.events[1].tag = 1), /events\[2\].tag must be unique/],
  [(abi) => (abi.events[1].tag = 256), /from 0 to 255/],
  [(abi) => delete abi.events[1].tag, /tag must be a number/],
  [(abi) => abi.events[1].topicFields.push("id"), /"id" twice/],
  [(abi) => abi.events[1].topicFields.push("x"), /topicFields\[3\] must be a field's name/],
  [(abi) => (abi.events[1].fields[1].type = "string"), /only one/],
  [(abi) => (abi.events[1].fields[1].type = "bytes"), /Put id last/],
  [(abi) => (abi.events[0].fields[0].type = { defined: "X" }), /an entry of "types"/],
  [(abi) => (abi.types.Action.variants = []), /1 to 256 variants/],
  [(abi) => (abi.types.Action.variants = ["Pay"]), /variants\[0\] must be an object/],
  [(abi) => (abi.types.Action.variants[1].name = "Pay"), /"Pay" twice/],
  [(abi) => (abi.types.Action.variants[0].fields[0].name = "kind"), /another name than "kind"/],
])("the checker refuses %s", (change, message) => {
  expect(checkAbi(sample())).toEqual(sample());
  expect(() => checkAbi(changed(change))).toThrow(message);
});

test.each([
  ["Stop", /must be an object whose "kind" is one of Pay, Stop, got "Stop"/],
  [{ kind: "Go" }, /value.kind must be one of Pay, Stop, got "Go"/],
  [{ amount: 1 }, /value.kind must be one of/],
  [{ kind: "Pay" }, /value.amount must be a u8/],
  [{ kind: "Stop", amount: 1 }, /has no field "amount"/],
])("%j is no variant", (value, message) => {
  expect(() => encodeValue({ defined: "Action" }, value, sample())).toThrow(message);
});

test("an enum with no value that ends cannot be drawn", () => {
  const variants = [{ name: "Again", fields: fields({ next: { defined: "Loop" } }) }];
  const abi = { types: { Loop: { kind: "union", variants } } };
  expect(() => arbitraryOf(abi, { defined: "Loop" })).toThrow(/contains itself/);
});

test("builds differ by their init, guards, events and variants", () => {
  const theirs = changed((abi) => {
    delete abi.init;
    delete abi.methods[0].nonPayable;
    abi.events.shift();
    abi.events[1].tag = 2;
    abi.types.Action.variants.reverse();
  });
  const spender = "topic: [id, spender] }) SetSpender(id: string, spender: Option<Address>)";
  expect(compareBuilds(sample(), theirs).map(formatDifference)).toEqual([
    "start is @nonPayable @init start(): void here, but was @call start(): void",
    "Set is only in this build",
    `SetSpender is @event({ tag: 1, ${spender} here, but was @event({ tag: 2, ${spender}`,
    "Action is Pay(amount: u8) | Stop() here, but was Stop() | Pay(amount: u8)",
  ]);
});
