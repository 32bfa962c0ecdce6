import { beforeAll, expect, test } from "vitest";
import { checkAbi } from "../../runtime/abi/check.js";
import { decodeEvent } from "../../runtime/abi/events.js";
import { deploy, fixture, fromHex, hex, project, utf8 } from "../support/contracts.js";

const address = (byte) => Buffer.alloc(32, byte).toString("base64url");
const [A, B] = [address(0xaa), address(0xbb)];
const [a, b] = ["aa".repeat(32), "bb".repeat(32)];
const text = (value) => hex(utf8(value));

let contract;
beforeAll(async () => void (contract = await deploy(fixture("events"))));

const logs = () => contract.outcome.logs.map(({ topic, value }) => [hex(topic), hex(value)]);
const events = () => contract.outcome.logs.map((log) => decodeEvent(contract.abi, log));

test("a topic is the class's name, and a value its Borsh", () => {
  contract.call("mint", A, 258n);
  expect(logs()).toEqual([
    [text("Minted"), `${a}0201000000000000`],
    [text("Paused"), ""],
  ]);
  expect(events()).toEqual([
    { name: "Minted", fields: { to: A, amount: 258n } },
    { name: "Paused", fields: {} },
  ]);
});

test.each([
  [B, `01${b}`],
  [null, "00"],
])("a layout gives PRFC-1's log, in the topic's order (%s)", (recipient, bytes) => {
  contract.call("transfer", A, recipient, 5n);
  expect(logs()).toEqual([[`00${a}${bytes}`, "0500000000000000"]]);
  expect(events()).toEqual([{ name: "Transfer", fields: { amount: 5n, recipient, owner: A } }]);
});

test.each(["", "a", "one", "\ufeffé€😀", "x".repeat(70_000)])(
  "a string in a topic is bare, as in PRFC-2 (%#)",
  (id) => {
    for (const [to, bytes] of [
      [B, `01${b}`],
      [null, "00"],
    ]) {
      contract.call("transfer_from", id, A, to);
      expect(logs()).toEqual([[`01${text(id)}${a}${bytes}`, ""]]);
      expect(events()).toEqual([{ name: "TransferFrom", fields: { id, from: A, to } }]);
    }
  },
);

test("a Set in the topic and a Map in the value, which both move the output", () => {
  contract.call("index", [9, 3], "hi", { b: 2, a: 1 });
  const scores = "02000000" + "01000000610100" + "01000000620200";
  expect(logs()).toEqual([[`02020000000309${text("hi")}`, `${scores}0107${"00".repeat(15)}`]]);
  expect(events()[0].fields).toMatchObject({ keys: new Set([3, 9]), note: { size: 7n } });
});

test("a view can emit, and an event can be generic or have only a tag", () => {
  contract.view("look", -2);
  expect(logs()).toEqual([
    [text("Changed"), "feff"],
    ["ff", `02000000${text("é")}`],
  ]);
});

test("the ABI lists what can be emitted, with its types, and stays at version 1", () => {
  const { events, types, abiVersion } = checkAbi(contract.abi);
  expect(events.map(({ name }) => name).join(" ")).toBe(
    "Changed Indexed Minted OnlyTag Paused Transfer TransferFrom",
  );
  expect(events[2].docs).toBe("Someone got new tokens.");
  expect(events[5]).toMatchObject({ tag: 0, topicFields: ["owner", "recipient"] });
  expect(types).toEqual({ Note: { kind: "struct", fields: [{ name: "size", type: "u128" }] } });
  expect(abiVersion).toBe(1);
});

test("events and variants may come from a package, a base class and files of their own", async () => {
  const SDK = 'import { emit } from "pchain-as/assembly";';
  const parts = await deploy(
    project({
      "node_modules/kit/package.json": '{ "name": "kit" }',
      "node_modules/kit/index.ts": `${SDK}
        @borsh export abstract class Shape {}
        @variant(0) export class Dot extends Shape {}
        @event() class Drawn { constructor(public shape: Shape) {} }
        export class Canvas { @call draw(shape: Shape): void { emit(new Drawn(shape)); } }`,
      "line.ts": `import { Shape } from "kit";
        export namespace shapes { @variant(1) export class Line extends Shape { size: u8 = 3; } }`,
      "index.ts": `${SDK} import { Canvas, Dot, Shape } from "kit"; import { shapes } from "./line";
        @event class Größe { size: u8; }
        @contract export class Art extends Canvas {
          @call measure(shape: Shape): void {
            if (shape instanceof shapes.Line) emit<Größe>({ size: shape.size });
          }
          @view all(): Shape[] { const all = [new Dot(), new shapes.Line()]; return all; }
        }`,
    }),
  );
  const line = { kind: "Line", size: 9 };
  for (const [method, topic, value] of [
    ["draw", "Drawn", "0109"],
    ["measure", "Größe", "09"],
  ]) {
    parts.call(method, line);
    expect(parts.outcome.logs).toEqual([{ topic: utf8(topic), value: fromHex(value) }]);
  }
  expect(parts.view("all")).toEqual([{ kind: "Dot" }, { kind: "Line", size: 3 }]);
});
