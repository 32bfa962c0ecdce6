import { join } from "node:path";
import { expect, test } from "vitest";
import { Generator } from "../../compiler/codegen/generator.js";
import { compile } from "../../compiler/index.js";
import { SourceSet } from "../../compiler/sources/source-set.js";
import { readSettings } from "../../compiler/toolchain.js";
import { translate } from "../../compiler/translate.js";
import { Unit } from "../../compiler/unit.js";
import { project } from "../support/contracts.js";
import { withBody, withMembers } from "./refusals.js";

/** Each line with a comment must have an error that says so, and no other line may have one. */
async function expectErrors(source, build = compile) {
  const { diagnostics } = await build(project(source)).catch((error) => error);
  const expected = source.split("\n").flatMap((text, index) => {
    const [, words] = text.split("// ");
    return words ? [[index + 1, expect.stringContaining(words)]] : [];
  });
  const found = diagnostics.map(({ line, message }) => [line, message]);
  expect(found.sort(([a], [b]) => a - b)).toEqual(expected);
}

test("statements and expressions that do not parse are named", () =>
  expectErrors(
    withBody(`
      rows: for (let i = 0; i < 3; i++) { // no labels
        while (true) continue rows;
      }
      const [a, b] = pair; // no destructuring
      const { // no destructuring
        c,
      } = pair;
      for (const [key, value] of map) {} // no destructuring
      pairs.map(({ a }, index) => a); // no destructuring
      pair?.a; // no ?.
      text ?? "none"; // no ??
      n ||= 1; // no ||=
      for (const key in pair) {} // no for … in
      const big = 5n; // no n suffix
      const copy = {
        a: [1, 2],
        ...pair, // no spread
      };
      const made: Pair = { a: 1, f() {} }; // cannot have methods
      const sure = pair satisfies Pair; // no \`satisfies\`
      const same = <T>(x: T): T => x; // cannot be generic
      enum Inner { A } // inside a function
      await pay(); // no async or await
      pairs.map(async (x) => x); // no async or await
      this.#secret = 1; // no #private
      Option.some<[u8, u8]>(pair); // no tuples
      new Map<string, { a: u8 }>(); // no object types
      new Map<string, u8 | u16>(); // no union types
      try {} catch {} // cannot be caught
      const fine = n ? 0.5 : "5n ?? a?.b";
      const open = (1; // ')' expected
    `),
  ));

test("members and types that do not parse are named", () =>
  expectErrors(
    withMembers(
      `m: FastMap<[u8, u8], u8> = new FastMap<[u8, u8], u8>(); // no tuples
      point: { // no object types
        x: u8;
      };
      @call async pay(): Promise<void> { // no async or await
        await this.other();
      }
      #secret: u8 = 0; // no #private
      nickname?: string; // no optional members
      *items(): void {} // no generators
      [name: string]: u8; // no index signatures
      state: "open" | "closed" = "open"; // no union types
      title: string | undefined; // no undefined
      find(a: u8): void; // no overloads
      move({ x }: Point): void {} // no destructuring
      isPoint(p: Point): p is Point { return true; } // no type predicates
      size() { return 1; } // total(): u64`,
      `type Both = A & B; // no intersection types
      type Key = keyof A; // keyof
      type Part = A["x"]; // cannot be indexed
      export async function f(): void {} // no async or await
      interface Wide extends A, B {} // only one other
      abstract class Shape { abstract sides: u8; } // no abstract fields`,
    ),
  ));

test("a block that is not closed is named as the cause", () =>
  expectErrors(`@contract class Test {
    @call first(): void {
    @call second(): void {} // Is a } missing
  } // A } is missing`));

test("what parses but does not compile is named", () =>
  expectErrors(
    withBody(
      `const items = [n];
      let a = 1, b = 2;
      const pet = new Pet();
      const all = [...items]; // no spread
      max(...items); // no spread
      [a, b] = [b, a]; // no destructuring
      text.split(/,/); // no regular expressions
      delete pet.age; // no \`delete\`
      assert("age" in pet); // no \`in\`
      const point = { x: 1 }; // needs a class
      const named: Named = { age: 1 }; // not an interface
      const anything: any = 1; // no type \`any\`
      const table: Record<string, u8> = 1; // Use a Map
      items.find((x) => x > 1); // findIndex
      items.reduce((sum, x) => sum + x); // value to start from
      items.map((x) => missing); // Cannot find name 'missing'
      items.forEach(this.other); // arrow function
      Object.keys(pet); // cannot be listed
      Option.some<u8|string>(1); // no union types
      new Array<u8 | string>(1); // no union types
      Option.some(pet.name); // Property 'name' does not exist
      u128.One.toI128(); // i128.from(x)
      const gaps = [1,,3]; // no holes
      [,1].length; // no holes
      const names: string[] = ["a",,"c"]; // no holes
      yield 1; // no generators
      switch (this.other()) {} // no value to switch on
      let nothing: void; // cannot be void
      nothing.size;`,
      `class Pet { age: u8 = 0; }
      interface Named { age: u8 }
      enum Over { Last = 2147483647, Next } // Next would be 2147483648
      const enum Far { Last = ~(1 << 31), Next, Further } // Next would be 2147483648
      enum Colour { Red = "red" } // no string enums`,
    ),
  ));

test("a generic function that never ends is refused at its line", () =>
  expectErrors(withBody("f(1);", "function f<T>(x: T): void { f<T[]>([x]); } // without end")));

/** Builds with a code generator that does something else for the literal 13. */
const failingWith = (fault) => async (folder) => {
  class Faulty extends Generator {
    compileExpression(node, ...rest) {
      const result = super.compileExpression(node, ...rest);
      const isChosen = this.unit.isUsers(node.range) && node.range.toString() === "13";
      return isChosen ? fault(this.module) : result;
    }
  }
  const sources = new SourceSet(join(folder, "index.ts"));
  const unit = new Unit(sources, readSettings(), { debug: true, classIds: true });
  try {
    translate(unit, Faulty);
  } finally {
    unit.program.module.dispose();
  }
};

test("a crash of the compiler has the line that it was at", () =>
  expectErrors(
    withBody("n = 12;\nn = 13; // crashed (Error: broken)"),
    failingWith(() => {
      throw new Error("broken");
    }),
  ));

test("invalid code has the line of its function", () =>
  expectErrors(
    withBody("f();", "function f(): void { // not valid\nlet n = 13; }"),
    failingWith((module) => module.i64(13)),
  ));
