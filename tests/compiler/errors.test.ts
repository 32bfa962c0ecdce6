import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { BuildError, compile } from "../../compiler/index.js";
import { project } from "../support/contracts.js";

const IMPORTS =
  'import { Address, blockchain, Cacher, FastMap, FixedBytes, IterableMap, log, Option, Result, serialize, storage, transaction, transfer, u128, Vector } from "pchain-as/assembly";';

/** A contract with these members, and a method so that it has something to call. */
const withMembers = (members, before = "") => `${IMPORTS}
${before}
@contract
export class Test {
  ${members}
  @call other(): void {}
}`;

const withBody = (body, before = "") =>
  withMembers(`@call run(n: u32, text: string): void {\n${body}\n}`, before);

/** The first error must be on the line that is marked `// here`, and no error outside the file. */
async function expectError(source, ...patterns) {
  const error = await compile(project(source)).catch((caught) => caught);
  expect(error).toBeInstanceOf(BuildError);
  const [first] = error.diagnostics;
  const line = source.split("\n").findIndex((text) => text.includes("// here")) + 1;
  expect(`${basename(first.file)}:${first.line}`, error.message).toBe(`index.ts:${line}`);
  for (const pattern of patterns) expect(first.message).toMatch(pattern);
  expect(error.diagnostics.map(({ file }) => basename(file))).toEqual(["index.ts"]);
  expect(error.message).not.toMatch(/__pchain|~lib|__node/);
}

function cases(title, table) {
  describe(title, () => {
    test.each(Object.entries(table))("%s", (_, [source, ...patterns]) =>
      expectError(source, ...patterns),
    );
  });
}

cases("mistakes in plain code", {
  "a syntax error": [withBody("const = 1; // here"), /expected/],
  "a type error": [
    withBody("const x: u32 = text; // here"),
    /'string' is not assignable to type 'u32'/,
  ],
  "a type error in a message": [
    withBody("assert(n > 0, missing); // here"),
    /Cannot find name 'missing'/,
  ],
  "a type error in an initialiser": [
    withMembers('age: u32 = "old"; // here\n@view age_now(): u32 { return this.age; }'),
    /not assignable/,
  ],
  "an unknown field type": [withMembers("age: Years = 0; // here"), /Cannot find name 'Years'/],
  "an unknown parameter type": [withMembers("@call f(a: Years): void {} // here"), /'Years'/],
  "a missing file": [
    withBody("", 'import { x } from "./nowhere"; // here'),
    /Cannot find "\.\/nowhere"/,
  ],
  "a missing package": [withBody("", 'import { x } from "left-pad"; // here'), /installed/],
  "the host's entry": [
    withBody("", 'import { Chain } from "pchain-as"; // here'),
    /pchain-as\/assembly/,
  ],
  "a closure that captures": [
    withBody("[1, 2].forEach((item: i32): void => {\nassert(<u32>item > n); // here\n});"),
    /closure cannot capture.*for loop/,
  ],
  "a closure that captures this": [
    withMembers(
      "age: i32 = 0;\n@call f(): void {\n[1].forEach((x: i32): void => { this.age = x; }); // here\n}",
    ),
    /closure cannot capture/,
  ],
  "try and catch": [withBody("try { n++; } catch (e) {} // here"), /cannot be caught/],
});

cases("types that cannot be stored or passed", {
  "a class without @borsh": [
    withMembers("pet: Pet = new Pet(); // here", "class Pet { age: u8 = 0; }"),
    /Pet.*@borsh/,
  ],
  "one inside a @borsh class": [
    withMembers(
      "pet: Pet = new Pet();",
      "@borsh class Pet {\nborn: Date = new Date(0); // here\n}",
    ),
    /Date has no Borsh encoding/,
  ],
  "one given to serialize": [
    withBody("serialize(new Pet()); // here", "class Pet { age: u8 = 0; }"),
    /Pet.*@borsh/,
  ],
  "a number given to log": [withBody('log("topic", n); // here'), /serialize/],
  usize: [withMembers("@call f(size: usize): void {} // here"), /u64/],
  "a collection as an argument": [
    withMembers("@call f(v: Vector<u8>): void {} // here"),
    /an array/,
  ],
  "a collection in an array": [withMembers("v: Vector<u8>[] = []; // here"), /lives in storage/],
  "a group as a value": [
    withMembers("v: Vector<G> = new Vector<G>(); // here", "@contractField class G { a: u8 = 0; }"),
    /make it @borsh/,
  ],
  "a group that contains itself": [
    withMembers("g: G = new G();", "@contractField class G {\ng: G = new G(); // here\n}"),
    /contains itself/,
  ],
  "an object as a key of a Map": [withMembers("m: Map<u8[], u8> = new Map(); // here"), /by value/],
  "an enum with its own numbers": [
    withMembers("e: E = E.A;", "enum E {\nA = 5, // here\n}"),
    /position/,
  ],
  "FixedBytes of nothing": [withMembers("@call f(b: FixedBytes<0>): void {} // here"), /from 1 to/],
  "an empty @borsh class": [withBody("", "@borsh class Unit {} // here"), /at least one field/],
  "a nullable integer": [withMembers("n: u32 | null = null; // here"), /Option<u32>/],
});

cases("floats", {
  "a field": [withMembers("price: number = 0; // here"), /`number`.*u64/],
  "a parameter": [withMembers("@call f(x: f32): void {} // here"), /f32/],
  "a variable": [withBody("const x: number = n; // here"), /`number` means f64/],
  "Math.max": [withBody("n = <u32>Math.max(n, 1); // here"), /`Math.max`.*max\(a, b\)/],
  "Math.max without a cast": [withBody("n = Math.max(n, 1); // here"), /`Math.max`/],
  parseInt: [withBody("n = <u32>parseInt(text); // here"), /`parseInt`.*fromString/],
  "a fraction": [withBody("n = <u32>(n * 0.95); // here"), /`0.95`.*scale/],
  "an exponent": [withBody("const x: u64 = 1e18; // here"), /`1e18`.*in full/],
});

cases("imports that the network lacks", {
  "a declared function": [
    withBody("ask(); // here", "declare function ask(): void;"),
    /index\.ask.*does not provide/,
  ],
  "the clock": [withBody("n = <u32>Date.now(); // here"), /blockchain\.timestamp/],
  "a host function of another type": [
    withBody("amount(); // here", '@external("env", "amount") declare function amount(): i32;'),
    /\(\) => i64/,
  ],
});

const STATE =
  "count: u32 = 0; tags: string[] = []; map: FastMap<u8, u8[]> = new FastMap<u8, u8[]>();\n";
cases("views", {
  "one that assigns a field": [
    withMembers(`${STATE}@view look(): void {\nthis.count++; // here\n}`),
    /@view look changes state: look → Test\.count\. Make it a @call/,
  ],
  "one that writes through other functions": [
    withMembers(
      "@view look(): void { this.inner(); }\nprivate inner(): void { save(); }",
      'function save(): void {\nstorage.set("a", "b"); // here\n}',
    ),
    /look → Test\.inner → save → storage\.set/,
  ],
  "one that writes in a callback": [
    withMembers(
      "@view look(): void { [1].forEach(save); }",
      'function save(n: i32, i: i32, a: i32[]): void {\nstorage.set("a", "b"); // here\n}',
    ),
    /look → save → storage\.set/,
  ],
  "one that writes in an override": [
    withMembers(
      "@view look(): void { make().act(); }",
      'class A { act(): void {} }\nclass B extends A { act(): void {\nstorage.set("a", "b"); // here\n} }\nfunction make(): A { return new B(); }',
    ),
    /B\.act → storage\.set/,
  ],
  "one that changes a value in place": [
    withMembers(`${STATE}@view look(): void {\nthis.tags.push("x"); // here\n}`),
    /changes state: look → this\.tags\.push/,
  ],
  "one that changes an entry through a constant": [
    withMembers(
      `${STATE}@view look(): void {\nconst row = this.map.get(1).unwrap();\nrow[0] = 1; // here\n}`,
    ),
    /changes state/,
  ],
  "one that sets an entry": [
    withMembers(`${STATE}@view look(): void {\nthis.map.set(1, []); // here\n}`),
    /FastMap\.set/,
  ],
  "one that transfers": [
    withMembers("@view look(to: Address): void {\ntransfer(to, 1); // here\n}"),
    /changes state/,
  ],
  "one that asks for the caller": [
    withMembers("@view look(): Address {\nreturn transaction.callingAccount(); // here\n}"),
    /context that a view does not have: look → transaction\.callingAccount/,
  ],
  "one that asks for the time": [
    withMembers("@view look(): u32 {\nreturn blockchain.timestamp(); // here\n}"),
    /context/,
  ],
});

cases("code that would not do what it seems to", {
  "an initialiser that makes every caller the owner": [
    withMembers(
      "owner: Address = transaction.callingAccount(); // here\n@call f(): Address { return this.owner; }",
    ),
    /initialiser of owner.*Set the field in a @call/,
  ],
  "top-level code that uses the chain": [
    withBody("", "const START = blockchain.blockNumber(); // here"),
    /before the call begins/,
  ],
  "a constructor": [withMembers("constructor() {} // here"), /a deploy runs no code/],
  "a static variable": [withMembers("static count: u32 = 0; // here"), /not stored/],
  "a second object of the contract": [withBody("new Test(); // here"), /this/],
  "an Option as a condition": [withBody("if (Option.none<u8>()) n++; // here"), /isSome/],
  "an Option in assert": [withBody("assert(Option.none<u8>()); // here"), /isSome/],
  "a negated u128": [withBody("if (!u128.from(n)) n++; // here"), /isZero/],
  "== on bytes": [withBody("assert(serialize(n) == serialize(n)); // here"), /bytesEqual/],
  "== on Options of bytes": [
    withBody("const o = Option.some(serialize(n));\nassert(o == o); // here"),
    /bytesEqual/,
  ],
  "a side effect in console.log": [
    withBody("console.log(`${n++}`); // here"),
    /must change nothing/,
  ],
  "assigning a FastMap": [
    withMembers(`${STATE}@call f(): void {\nthis.map = new FastMap<u8, u8[]>(); // here\n}`),
    /cannot be assigned.*IterableMap/,
  ],
  "entries in an initialiser": [
    withMembers(
      "v: Vector<u8> = make(); // here",
      "function make(): Vector<u8> { return new Vector<u8>(); }",
    ),
    /must be `new Vector<u8>\(\)`/,
  ],
});

cases("constants that are out of range", {
  "a negative u64": [withBody("const x: u64 = -1; // here"), /-1 is out of range for u64/],
  "an overflowing product": [withBody("const x = 1000000 * 1000000; // here"), /overflows i32/],
  "a division by zero": [withBody("const x = 1 / 0; // here"), /divides by zero/],
  "a long literal": [withBody("const x: u64 = 18446744073709551616; // here"), /u128/],
  "a negative u128": [withBody("u128.from(-1); // here"), /out of range for u128/],
  "junk as a u128": [withBody('u128.fromString("12x4"); // here'), /not a u128/],
  "a short address": [withBody('Address.fromString("abc"); // here'), /43 base64url/],
});

const BIGNUM = 'import { u128 as Big } from "as-bignum/assembly";';
cases("as-bignum's own classes", {
  "a wrong routine": [
    withBody("Big.from(n) / Big.from(3); // here", BIGNUM),
    /u128\.div.*wrong results.*pchain-as\/assembly.*a \/ b/,
  ],
  "an operator that wraps": [
    withBody("Big.from(n) - Big.from(3); // here", BIGNUM),
    /wraps around/,
  ],
  "as a field": [
    withMembers("total: Big = Big.Zero; // here", BIGNUM),
    /import u128 from "pchain-as\/assembly"/,
  ],
});

const fields = (count) =>
  Array.from({ length: count }, (_, index) => `f${index}: u8 = 0;`).join("\n");
cases("declarations", {
  "no contract": ["export class Test {} // here", /Put @contract on a class/],
  "no method": ["@contract class Test {} // here", /nothing to call/],
  "two contracts": [
    `${withBody("")}\n@contract class Second { @call f(): void {} } // here`,
    /@useContract/,
  ],
  "a misspelt decorator": [withMembers("@cal f(): void {} // here"), /Did you mean @call\?/],
  "a decorator in Rust's spelling": [
    withBody("", "@contract_field class G { a: u8 = 0; } // here"),
    /@contractField/,
  ],
  "@call on a field": [withMembers("@call age: u8 = 0; // here"), /belongs on a method/],
  "@call outside the contract": [
    withBody("", "class Other { @call f(): void {} } // here"),
    /of the @contract class/,
  ],
  "@view on a function": [
    withBody("", "@view function f(): void {} // here"),
    /of the @contract class/,
  ],
  "@borsh on a method": [withMembers("@borsh f(): void {} // here"), /belongs on a class/],
  "@call with @view": [withMembers("@call @view f(): void {} // here"), /Keep one/],
  "a duplicate method": [
    withMembers("@call f(): void {}\n@call static f(): void {} // here"),
    /called f already/,
  ],
  "a duplicate field": [withMembers("a: u8 = 0;\na: u8 = 1; // here"), /called a already/],
  "a private method": [withMembers("@call private f(): void {} // here"), /anyone/],
  "a default argument": [withMembers("@call f(a: u8 = 1): void {} // here"), /Option/],
  "257 fields": [
    withMembers(`${fields(256)}\nextra: u8 = 0; // here`),
    /at most 256 fields.*@contractField/,
  ],
  "a collection as the 256th field": [
    withMembers(`${fields(255)}\nv: Vector<u8> = new Vector<u8>(); // here`),
    /plain value/,
  ],
  "a subclass of a @borsh class": [
    withBody(
      "",
      "@borsh class Animal { legs: u8 = 0; }\nclass Dog extends Animal { name: string = ''; } // here",
    ),
    /would lose its own fields/,
  ],
  "a @borsh class with inherited fields": [
    withBody(
      "",
      "class Animal { legs: u8 = 0; }\n@borsh class Dog extends Animal { name: string = ''; } // here",
    ),
    /only its own fields/,
  ],
  "a client with a body": [
    withBody("", "@useContract class Peer {\nf(): u8 { return 1; } // here\n}"),
    /never run/,
  ],
  "a client with a bad address": [
    withBody("", '@useContract("abc") declare class Peer { f(): void; } // here'),
    /43 base64url/,
  ],
});

test("an error shows its line, with control characters made harmless", async () => {
  const source = withBody('\tconst x: u8 = "\x1b[2J";');
  const { message } = await compile(project(source)).catch((error) => error);
  expect(message.split("\n").slice(1)).toEqual([
    '  6 |   const x: u8 = "\\u001b[2J";',
    "    |                 ^^^^^^",
  ]);
});

test.each([
  ["nowhere", /Cannot read nowhere: there is no such file or folder/],
  ["scripts", /has no index\.ts or assembly\/index\.ts/],
  ["package.json", /Give a folder or a \.ts file/],
])("the source %s is refused", async (source, pattern) => {
  await expect(compile(source)).rejects.toThrow(pattern);
});

test("an expression that is too deep is refused without a stack trace", async () => {
  const source = withBody(`n = ${"(".repeat(50_000)}1${")".repeat(50_000)};`);
  await expect(compile(project(source))).rejects.toThrow(/nest too deeply/);
});
