import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { project } from "../support/contracts.js";
import { cases, withBody, withMembers } from "./refusals.js";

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
  "an exponent": [withBody("const x: u64 = 1e-3; // here"), /`1e-3`.*scale/],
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

cases("TypeScript that does not carry over", {
  "a number field with no type": [withMembers("count = 0; // here"), /count: u64/],
  undefined: [withBody("assert(text != undefined); // here"), /Use null/],
  "a number added to a string": [withBody("text += n; // here"), /template literal/],
  "a variable that is too small": [
    withBody("let a = 0;\na = <u64>n; // here"),
    /Declare the target as a u64/,
  ],
  "a tested field that may be null": [
    withMembers(
      "name: string | null = null;\n@view f(): i32 {\nreturn this.name ? this.name.length : 0; // here\n}",
    ),
    /copy the field to a const/,
  ],
  "bytes that may be null": [withBody('log("a", storage.get("b")); // here'), /may be null/],
  "a Set from an array": [withBody("new Set([1]); // here"), /starts empty/],
  "a field with no default": [
    withMembers("pet!: Pet; // here", "@borsh class Pet { constructor(public age: u8) {} }"),
    /Give this field an initialiser/,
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
