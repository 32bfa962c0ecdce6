// A release build holds its strings as UTF-8 if no code can tell. Nothing but its size may show it.
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { Chain } from "../../runtime/index.js";
import { deploy, FAILS, fromHex, hex, project, utf8 } from "../support/contracts.js";
import { holdsUtf8 } from "../support/heap-rules.js";

const source = (members, declarations = "") => `
import { base64, deserialize, emit, FastMap, log, serialize, storage, u128, utf8 } from "pchain-as/assembly";
${declarations}
@contract
export class Texts {
  ${members}
}`;

const DECLARATIONS = `
@event({ tag: 7, topic: ["id"] }) class Tagged { constructor(public id: string, public note: string) {} }
@borsh class Pair { constructor(public first: string, public second: string) {} }
class Shape {}
class Circle extends Shape {}`;

const OPAQUE = `
  name: string = "né";
  notes: FastMap<string, string> = new FastMap<string, string>();

  @view echo(text: string): string { return text; }
  @view decode(bytes: Uint8Array): string { return utf8.decode(bytes); }
  @view second(pair: Pair): string { return deserialize<Pair>(serialize(pair)).second; }
  @view format(text: string, n: i64): string {
    return \`€\${text}\${n}|\${u128.from(7).toString(2)}|\${base64.encode(text)}|\${[text, "😀"].join("é")}\`;
  }
  @view tests(text: string): bool[] { return [text == "é", text != "", !text]; }
  @view sorted(texts: string[]): Set<string> {
    const set = new Set<string>();
    for (const text of texts) set.add(text);
    return set;
  }
  @view scribble(text: string): string {
    utf8.encode(text).fill(33);
    utf8.encode("literal").fill(33);
    const bytes = utf8.encode("kept");
    const kept = utf8.decode(bytes);
    bytes.fill(33);
    return text + "literal" + kept;
  }
  @call plant(bytes: Uint8Array): string {
    storage.set(serialize<u8>(0), serialize(bytes));
    return this.name;
  }
  @call rename(name: string): string {
    const old = this.name;
    this.name = name;
    this.notes.set(old, name);
    log(old, name);
    emit(new Tagged(name, old));
    return old;
  }`;

const LOOKS = "@view units(text: string): i32 { return text.length; }";
const ASKS_CLASS = "@view asks(): bool { return new Shape() instanceof Circle; }";

const TEXTS = ["", "a", "é", "ab\0", "\u07ff\u0800\ud7ff\ue000\uffff", "😀\u{10ffff}"];
const borsh = (text) =>
  hex(new Uint8Array(Uint32Array.of(utf8(text).length).buffer)) + hex(utf8(text));

describe.each([
  ["UTF-8", "", true],
  ["UTF-8, with class ids", ASKS_CLASS, true],
  ["UTF-16", LOOKS, false],
])("strings that are %s", (_, extra, isUtf8) => {
  let contract;
  beforeAll(async () => {
    contract = await deploy(project(source(OPAQUE + extra, DECLARATIONS)));
    expect(holdsUtf8(contract.wasm)).toBe(isUtf8);
  });

  test.each(TEXTS)("pass, join and compare as in JavaScript: %j", (text) => {
    const encoded = Buffer.from(text).toString("base64");
    expect(contract.view("echo", text)).toBe(text);
    expect(contract.view("second", { first: "é", second: text })).toBe(text);
    expect(contract.view("format", text, -12n)).toBe(`€${text}-12|111|${encoded}|${text}é😀`);
    expect(contract.view("tests", text)).toEqual([text === "é", text !== "", !text]);
  });

  test("are ordered by their UTF-8 in a Set", () => {
    const texts = ["\u{10000}", "b", "\uff5e", "b", ""];
    expect([...contract.view("sorted", texts)]).toEqual(["", "b", "\uff5e", "\u{10000}"]);
  });

  test("share no bytes with an array", () => {
    expect(contract.view("scribble", "mine")).toBe("mineliteralkept");
  });

  test("are stored and logged as UTF-8", () => {
    expect(contract.call("rename", "😀")).toBe("né");
    expect(Object.fromEntries(contract.storage)).toEqual({
      "00": borsh("😀"),
      [`01${borsh("né")}`]: borsh("😀"),
    });
    expect(contract.outcome.logs.map(({ topic, value }) => [hex(topic), hex(value)])).toEqual([
      [hex(utf8("né")), hex(utf8("😀"))],
      [`07${hex(utf8("😀"))}`, borsh("né")],
    ]);
    expect(contract.call("rename", "")).toBe("😀");
  });

  test.each(["c0af", "eda080", "f4908080", "61c3", "80"])("are never %s, from anywhere", (bad) => {
    expect(contract.view("decode", utf8("é"))).toBe("é");
    expect(contract.view("decode", fromHex(bad))).toBe(FAILS);
    expect(contract.call("plant", utf8("é"))).toBe("é");
    expect(contract.call("plant", fromHex(bad))).toBe(FAILS);
    expect(contract.raw("echo", [fromHex(`0${bad.length / 2}000000${bad}`)])).toBe(FAILS);
    contract.reset();
  });

  test("do not run on into the next argument's bytes", () => {
    // The size of the second text starts with 0x80, which would complete the first.
    const pair = Uint8Array.of(1, 0, 0, 0, 0xc3, 0x80, 0, 0, 0, ...utf8("a".repeat(0x80)));
    expect(contract.raw("second", [pair])).toBe(FAILS);
  });
});

test("UTF-8 strings are refused exactly where TextDecoder refuses them", async () => {
  const { wasm } = await compile(project(source("@view take(text: string): void {}")));
  const chain = await Chain.create();
  const { address } = chain.deploy(wasm);
  const seconds = [[], [0x7f], [0x80], [0x8f], [0x90], [0x9f], [0xa0], [0xbf], [0xc0], [0xff]];
  const tails = [[], [0x80], [0x7f], [0xc0], [0xbf, 0xbf], [0x80, 0xc0], [0x80, 0x80, 0x80]];
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
  const wrong = [];
  for (let first = 0x7f; first <= 0xff; first++) {
    for (const rest of seconds.flatMap((second) => tails.map((tail) => [...second, ...tail]))) {
      const bytes = Uint8Array.of(first, ...rest);
      const isValid = hex(utf8(lenient.decode(bytes))) === hex(bytes);
      const { exitCode } = chain.view(address, "take", [
        Uint8Array.of(bytes.length, 0, 0, 0, ...bytes),
      ]);
      if ((exitCode === "Success") !== isValid) wrong.push(hex(bytes));
    }
  }
  expect(wrong).toEqual([]);
});

// Each is the only code in its contract that can tell, and would give another result for UTF-8.
test.each([
  ["a method of String", "string", "return text.slice(1);", "😀"],
  ["an operator", "bool", 'return text < "é\\uff5e";', true],
  ["a string that the library makes", "string", "return String.fromCharCode(233);", "é"],
  ["a string that the SDK makes", "string", 'return encodeURI("é");', "%C3%A9"],
  ["half a pair", "string", 'const high = "\\ud83d"; return high + "\\ude00" + high;', "😀\ufffd"],
  ["a changed type", "u16", "return load<u16>(changetype<usize>(text));", 0xe9],
  ["an array's memory", "u16", "return load<u16>(load<usize>([text].dataStart));", 0xe9],
  [
    "a routine that takes an address",
    "i32",
    `const units: u16[] = [0xe9, 0xd83d];
     return memory.compare(Uint32Array.wrap([text].buffer)[0], units.dataStart, 4);`,
    0,
  ],
])("%s gets UTF-16", async (_, type, body, expected) => {
  const contract = await deploy(project(source(`@view run(text: string): ${type} { ${body} }`)));
  expect(contract.view("run", "é😀")).toBe(expected);
});

test("a string's identity is the same in the release build as in the debug build", async () => {
  const members = (extra) => `${extra}
    name: string = "";
    @call run(): bool { this.name = "é"; return <Object>this.name == <Object>this.name; }`;
  const plain = await deploy(project(source(members(""))));
  const utf16 = await deploy(project(source(members(LOOKS))));
  expect(plain.call("run")).toBe(utf16.call("run"));
});

test("an import of the contract's own gets UTF-16", async () => {
  const declared =
    '@external("env", "return_value") declare function give(text: string, size: u32): void;';
  const contract = await deploy(project(source('@call run(): void { give("é", 2); }', declared)));
  expect(hex(contract.raw("run"))).toBe("e900");
});

test("an override that looks at a code unit gets UTF-16", async () => {
  const classes = `
    class Base { count(text: string): i32 { return 0; } }
    class Counter extends Base { count(text: string): i32 { return text.length; } }`;
  const method = "@view run(text: string): i32 { return (<Base>new Counter()).count(text); }";
  const contract = await deploy(project(source(method, classes)));
  expect(contract.view("run", "é😀")).toBe(3);
});

test("a message may look at code units, and leaves the release build as it is", async () => {
  const build = async (print, message) => {
    const method = `@view run(text: string): string { ${print} assert(text != "", ${message}); return text; }`;
    return hex((await compile(project(source(method)))).wasm);
  };
  expect(await build("console.log(text.length);", "text.toUpperCase()")).toBe(
    await build("", '""'),
  );
});
