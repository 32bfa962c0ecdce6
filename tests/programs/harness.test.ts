// The comparison must be able to fail. These programs say one thing to the compiler, and another
// to the oracle.
import { expect, test } from "vitest";
import { annotation, code, contractOnly, effect, split } from "./code.js";
import { compare } from "./compare.js";
import { sourceOf } from "./contract.js";
import { generate } from "./generate.js";
import { shrink } from "./shrink.js";

function program(...statements) {
  const head = code`${contractOnly("@call\n")}run_N(n${annotation("i32")})${annotation("string[]")}`;
  const methods = code`${head} {\n${statements.map(effect)}${contractOnly("return seen;\n")}}\n`;
  return { declarations: [], methods, calls: [[5n]], edits: new Map() };
}

test("each kind of difference is found", async () => {
  const programs = {
    "gives a wrong result": program(split("see(n + 1)", "see(n)")),
    succeeds: program(split("see(n)", "assert(false)")),
    fails: program(split("assert(n < 0)", "see(n)")),
    "stores a wrong value": program(split("this.balances.set(1, 2)", "see")),
    "breaks the heap": program(split("store<u8>(__heap_base + 30000, 1)", "see")),
  };
  const alike = program("see(n)", "this.i32Field = n");
  const differences = await compare([...Object.values(programs), alike]);
  const kinds = [...differences.values()].map(({ kind }) => kind);
  expect(kinds).toEqual(Object.keys(programs));
});

test("shrinking keeps only what makes the difference", async () => {
  const large = program("see(n)", split("see(-n)", "see(n)"), "this.i32Field = n");
  const small = await shrink(large, { kind: "gives a wrong result" });
  expect(sourceOf(small.program)).toBe(sourceOf(program("see(-n)")));
});

test("a seed always gives the same program", () => {
  expect(sourceOf(generate(7))).toBe(sourceOf(generate(7)));
  expect(sourceOf(generate(7))).not.toBe(sourceOf(generate(8)));
});
