// The files that users bring: arguments, schemas, transactions, keys and ABIs.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkAbi } from "../../runtime/abi/check.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import { readAbiFile } from "../../runtime/workspace/abi-file.js";
import { encodeArgumentEntries, readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { fileNameOf } from "../../runtime/workspace/file-name.js";
import { formatJson, parseJson } from "../../runtime/workspace/json.js";
import { exportKey, readExportedKey } from "../../runtime/workspace/key-file.js";
import { readSchemaFile } from "../../runtime/workspace/schema-file.js";
import { readTransactionFile } from "../../runtime/workspace/transaction-file.js";
import { argument, workspace } from "../cli/support.js";
import { address, probe } from "../devnet/support.js";

const hexOf = (type, value) => toHex(encodeArgumentEntries([argument(type, value)])[0]);

const TRANSACTION = {
  is_v1: false,
  commands: [
    { Call: { target: address("bob"), method: "é", arguments: null, amount: 2n ** 64n - 1n } },
    "DeletePool",
  ],
  nonce: 2n ** 53n + 1n,
  gas_limit: 1n,
  max_base_fee_per_gas: 8n,
  priority_fee_per_gas: 0n,
};

describe("JSON", () => {
  test("reads what JSON.parse reads, and writes what it reads", () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { depthSize: "small" },
        fc.constant(null),
        fc.boolean(),
        fc.integer(),
        fc.string({ unit: "binary" }),
        fc.array(tie("value")),
        fc.dictionary(fc.string(), tie("value")),
      ),
    }));
    const property = fc.property(value, (json) => {
      const text = JSON.stringify(json);
      expect(JSON.stringify(parseJson(text, "it", Number))).toBe(text);
      expect(JSON.stringify(JSON.parse(formatJson(parseJson(text, "it"))))).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    ['{\n "a": 1,\n}', 'line 3, column 1: a comma may not come before "}"'],
    ['{"a": 1, "a": 2}', '"a" is given twice'],
    ["[1.00000000000000000001]", "in plain digits"],
    ['"C:\\users"', "unknown \\ escape"],
    ["// note\n1", "no comments"],
    ["", "found the end"],
    ["[".repeat(200), "deeper than 128"],
  ])("refuses %j", (text, message) => {
    expect(() => parseJson(text, "it")).toThrow(message);
  });
});

describe("an argument file", () => {
  test.each([8, 16, 32, 64, 128])(
    "holds both ends of the %i-bit integers, and nothing beyond",
    (bits) => {
      const [size, top] = [bits / 8, 2n ** BigInt(bits)];
      expect(hexOf(`u${bits}`, `${top - 1n}`)).toBe("ff".repeat(size));
      expect(hexOf(`i${bits}`, `${-top / 2n}`)).toBe(`${"00".repeat(size - 1)}80`);
      expect(hexOf(`Vec<i${bits}>`, `[${top / 2n - 1n}]`)).toBe(
        `01000000${"ff".repeat(size - 1)}7f`,
      );
      expect(() => hexOf(`u${bits}`, `${top}`)).toThrow(`Argument 1 must be a u${bits}`);
      expect(() => hexOf(`i${bits}`, `${top / 2n}`)).toThrow(`Argument 1 must be an i${bits}`);
    },
  );

  test.each([
    ["bool", "true", "01"],
    ["String", '"a\\"é"', "040000006122c3a9"],
    ["Vec< Vec < bool > >", "[[true], []]", "02000000010000000100000000"],
    ["Vec<Option<i8>>", "[-1, null]", "0200000001ff00"],
    ["Option<Vec<String>>", '["a"]', "01010000000100000061"],
    ["Option<Vec<i16>>", "null", "00"],
    ["[u8; 32]", JSON.stringify(Array(32).fill(1)), "01".repeat(32)],
    ["Option<[u8; 64]>", JSON.stringify(Array(64).fill(2)), `01${"02".repeat(64)}`],
    [
      "Vec<Custom>",
      [argument("Custom", [argument("bool", "true"), argument("String", '"a"')])],
      "01000000010100000061",
    ],
    ["u16", 258n, "0201"],
  ])("holds a %s", (type, value, hex) => {
    expect(hexOf(type, value)).toBe(hex);
  });

  test.each([
    [argument("f32", "1"), "Argument 2's argument_type must be u8 to u128"],
    [argument("Vec<u8>", "[1, 256]"), "Argument 2[1] must be a u8"],
    [argument("u8", "1.5"), "Argument 2 must be a u8"],
    [argument("bool", "1"), "Argument 2 must be true or false"],
    [argument("[u8; 32]", "[1]"), "Argument 2 must be 32 bytes"],
    [
      argument("String", "Alice"),
      'Argument 2 is a String, so it needs quotes of its own: write "\\"Alice\\""',
    ],
    [argument("Custom", [argument("u8", "-1")]), "Argument 2, field 1 must be a u8"],
    [
      { argument_type: "Option<u8>" },
      "Argument 2's argument_value must be of type Option<u8>, but it is missing",
    ],
  ])("names the argument in %j", (entry, message) => {
    const file = workspace().write("args.json", { arguments: [argument("u8", "1"), entry] });
    expect(() => readArgumentFile(file)).toThrow(`${file}: ${message}`);
  });

  test("that is empty means None", () => {
    expect(
      readArgumentFile(workspace().write("args.json", { arguments: [] })).encoded,
    ).toBeUndefined();
  });
});

test.each([
  ["an argument", readArgumentFile, { arguments: [argument("String", '"é😀"')] }],
  ["a schema", readSchemaFile, [{ argument_name: "é", argument_type: "u8" }]],
  ["a transaction", readTransactionFile, TRANSACTION],
  ["an exported key", readExportedKey, exportKey("é", address("bob"))],
  ["an ABI", readAbiFile, probe.abi],
])("%s file reads the same with a byte-order mark, CRLF or UTF-16", (_, read, json) => {
  const { write } = workspace();
  const clean = read(write("clean.json", formatJson(json)));
  const saved = `\ufeff${formatJson(json).replaceAll("\n", "\r\n")}\r\n`;
  for (const bytes of [
    Buffer.from(saved),
    Buffer.from(saved, "utf16le"),
    Buffer.from(saved, "utf16le").swap16(),
  ]) {
    expect(read(write("saved.json", bytes))).toEqual(clean);
  }
});

test("a transaction file keeps every digit, and refuses a field that it would lose", () => {
  const { write } = workspace();
  const read = (json) => readTransactionFile(write("tx.json", formatJson(json)));
  expect(read(TRANSACTION)).toMatchObject({
    protocol: "v2",
    nonce: 9007199254740993n,
    commands: [
      { kind: "Call", arguments: undefined, amount: 18446744073709551615n },
      { kind: "DeletePool" },
    ],
  });
  expect(read({ ...TRANSACTION, is_v1: undefined }).protocol).toBe("v1");
  const withCommand = (command) => () => read({ ...TRANSACTION, commands: [command] });
  expect(withCommand({ Call: { ammount: 1 } })).toThrow("Did you mean amount?");
  expect(withCommand({ Transfer: { amount: 1 } })).toThrow(
    "commands[0].Transfer.recipient must be an address",
  );
  expect(withCommand("constructor")).toThrow("commands[0] must be one of Transfer");
});

test.each([
  [{ abiVersion: 3, methods: "new" }, "format 3, and this pchain-as reads up to 2. Upgrade"],
  [{ abiVersion: undefined }, "abiVersion must be a number from 1 up, but it is missing"],
  [{ types: {} }, 'must be the name of an entry of "types", got "Order"'],
  [
    { methods: [{ name: "f", kind: "call", parameters: [{ name: "x", type: "f32" }] }] },
    "methods[0].parameters[0].type must be a type",
  ],
  [
    { methods: [{ name: "f", kind: "call", parameters: [], returns: ["u8"] }] },
    "methods[0].returns must be a type",
  ],
  [{ methods: [probe.abi.methods[0], probe.abi.methods[0]] }, "twice"],
  [
    { storage: [{ name: "a", key: "0", layout: { value: "u8" } }] },
    "storage[0].key must be bytes in hexadecimal",
  ],
  [{ build: null }, "build must be an object"],
])("an ABI with %j is refused", (change, message) => {
  expect(() => checkAbi({ ...probe.abi, ...change })).toThrow(message);
});

test("a name cannot leave its folder, or share a file with another", () => {
  expect(["../a", "A", "a", "con", "é", "%41"].map(fileNameOf)).toEqual([
    "%2e%2e%2fa",
    "%41",
    "a",
    "%63on",
    "%c3%a9",
    "%2541",
  ]);
});
