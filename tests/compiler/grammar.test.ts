import { beforeAll, expect, test } from "vitest";
import { deploy, project } from "../support/contracts.js";

/** Each is JavaScript too, which gives the expected value. */
const EXPRESSIONS = [
  "a < map.get(1)",
  "a < box.set(b)",
  "a < box.type",
  "a<box.set(b)",
  "a < 5 && b > (c)",
  "a<5&&b>(c)",
  "a < b || c > (a)",
  "a < (b ? c : a)",
  "a < (b, c)",
  "a < (b | c)",
  "a < [b, c].length",
  "(a < b | c > (a)) != 0",
  "(a<b|c>(a)) != 0",
  "(a<b | c>(a)) != 0",
  "a<b>>(c)",
  "a<<b>(c)",
  "(a < b | map.get(1) > c) != 0",
  "(a > b ? (c) : map.get(1)) > 2",
  "(a > b ? (c) : (b ? a : c)) > 2",
  "(a > b ? (c) : b | map.get(1)) > 2",
  "(a > b ? c = 1 : c = 2, b = 9, b > 8)",
];

const SOURCE = `
import type { Address } from "pchain-as/assembly";
import { type Option, u128, type Result as Outcome, Vector } from "pchain-as/assembly";
import type * as everything from "./types";
import { type Box, type Crate, type, type as kind, type Key } from "./exports";

@contract
export class Test {
  @view compare(a: i32, b: i32, c: i32): bool[] {
    const map = new Map<i32, i32>().set(1, 3);
    const box: everything.Box = new Crate();
    return [${EXPRESSIONS.join(",\n")}];
  }
  isOpen = true;
  title = "none";
  total = <u64>5;
  list = new Vector<u8>();
  @call close() { this.isOpen = false; this.list.push(1); }
  @view state(): string { return \`\${this.isOpen} \${this.title} \${this.total} \${this.list.length}\`; }
  @view lines(a: i32, b: i32): i32[] {
    const sizes: readonly i32[] = [1_000, 2,] as const
    let c = 0
    c = a
    ++b
    return [a, b, c, sizes[0]]
  }
  @view small(amount: u128): bool { return amount < u128.from(5); }
  @view named(a: Option<Address>, b: Outcome<Key, u8>): i32 { return type + kind; }
}`;

let contract;
beforeAll(async () => {
  contract = await deploy(
    project({
      "index.ts": SOURCE,
      "types.ts": `export class Box { type: i32 = 2; set(n: i32): i32 { return n + 1; } }
        export type Key = u8;`,
      "exports.ts": `import { Box, Key } from "./types";
        export type { Box } from "./types";
        export type { Key };
        export { type Box as Crate };
        export const type = 21;`,
    }),
  );
});

test("a < that starts no type arguments is a comparison", () => {
  const inJavaScript = new Function("a", "b", "c", "map", "box", `return [${EXPRESSIONS}];`);
  const box = { type: 2, set: (n) => n + 1 };
  for (let bits = 0; bits < 27; bits++) {
    const values = [...bits.toString(3).padStart(3, "0")].map((digit) => digit * 3);
    expect(contract.view("compare", ...values)).toEqual(
      inJavaScript(...values, new Map([[1, 3]]), box),
    );
  }
  expect([4n, 5n].map((amount) => contract.view("small", amount))).toEqual([true, false]);
});

test("types can be imported and exported as such, and `type` is still a name", () => {
  expect(contract.view("named", null, { ok: 1 })).toBe(42);
});

test("a type that is evident may be left out", () => {
  expect(contract.view("state")).toBe("true none 5 0");
  contract.call("close");
  expect(contract.view("state")).toBe("false none 5 1");
});

test("++ at the start of a line belongs to that line", () => {
  expect(contract.view("lines", 1, 5)).toEqual([1, 6, 1, 1000]);
});
