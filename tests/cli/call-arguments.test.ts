import { expect, test } from "vitest";
import { prepareCall } from "../../cli/arguments/call-arguments.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import { argument, workspace } from "./support.js";

const BOB = Buffer.alloc(32, 0xbb).toString("base64url");
const types = {
  Side: { kind: "enum", variants: ["Buy", "Sell"] },
  Action: {
    kind: "union",
    variants: [
      { name: "Wait", fields: [] },
      { name: "Pay", fields: [{ name: "to", type: "address" }] },
    ],
  },
  Order: {
    kind: "struct",
    fields: [
      { name: "by", type: "address" },
      { name: "note", type: "string" },
    ],
  },
};

function encode(type, words, file?) {
  const methods = [{ name: "f", kind: "call", parameters: [{ name: "x", type }] }];
  const contract = { name: "c", abi: { name: "C", types, methods } };
  const book = (name) => (name === "bob" ? BOB : undefined);
  return toHex(prepareCall({ contract, method: "f", words, file }, book).args[0]);
}

test.each([
  ["u128", "340282366920938463463374607431768211455", "ff".repeat(16)],
  ["u32", "1_000", "e8030000"],
  ["i8", "-128", "80"],
  ["bool", "false", "00"],
  ["string", "007", "03000000303037"],
  ["string", "", "00000000"],
  ["bytes", "AQI", "020000000102"],
  ["bytes", "[1, 2]", "020000000102"],
  ["address", "bob", "bb".repeat(32)],
  [{ option: "string" }, "null", "00"],
  [{ option: "string" }, "a", "010100000061"],
  [{ array: "u64" }, "[18446744073709551615]", `01000000${"ff".repeat(8)}`],
  [{ array: "address" }, '["bob"]', `01000000${"bb".repeat(32)}`],
  [{ map: { key: "address", value: "u8" } }, '{"bob": 7}', `01000000${"bb".repeat(32)}07`],
  [{ result: { ok: "address", err: "u8" } }, '{"ok": "bob"}', `01${"bb".repeat(32)}`],
  [{ option: { option: "address" } }, '{"some": "bob"}', `0101${"bb".repeat(32)}`],
  [{ defined: "Side" }, "Sell", "01"],
  [{ defined: "Action" }, "Wait", "00"],
  [{ defined: "Action" }, '{"kind": "Pay", "to": "bob"}', `01${"bb".repeat(32)}`],
  [{ defined: "Order" }, '{"by": "bob", "note": "bob"}', `${"bb".repeat(32)}03000000626f62`],
])("a %j typed as %j", (type, word, hex) => {
  expect(encode(type, [word])).toBe(hex);
});

test.each([
  ["u8", ["256"], "Argument x must be a u8 (a whole number from 0 to 255), got 256."],
  ["u8", ["1e2"], 'Argument x must be a u8 (a whole number from 0 to 255), got "1e2".'],
  ["u8", [""], "Argument x must be a u8"],
  ["bytes", ["0x01"], '"0x01" looks like hexadecimal'],
  [{ array: "bytes" }, ['["0xc0ffee"]'], "looks like hexadecimal"],
  ["bool", ["yes"], 'Argument x must be true or false, got "yes".'],
  ["address", ["bobby"], "Argument x must be an address"],
  [{ array: "u8" }, ["1,2"], "Argument x (u8[]) is not valid JSON at line 1, column 2"],
  ["u8", [], "f(x: u8): void takes 1 argument, got 0."],
  ["u8", ["1", "2"], "f(x: u8): void takes 1 argument, got 2."],
])("a %j is not %j", (type, words, message) => {
  expect(() => encode(type, words)).toThrow(message);
});

test("a file's arguments are checked against the ABI", () => {
  const file = workspace().write("args.json", { arguments: [argument("u32", "5")] });
  expect(encode("u32", [], file)).toBe("05000000");
  expect(() => encode("u64", [], file)).toThrow(
    "Argument 1 does not have the type of x in f(x: u64)",
  );
  expect(() => encode("u32", ["5"], file)).toThrow("not both");
});

test.skipIf(process.platform === "win32")("a file without an end meets the limit of size", () => {
  expect(() => encode("u32", [], "/dev/zero")).toThrow("the limit is 16777216");
});
