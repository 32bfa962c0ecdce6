import { beforeAll, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { project } from "../support/contracts.js";

const OPERATOR = /asks if two .* are the same one.*(Compare their|Write !)/;
const SEARCH = /finds only the very same .* Search with some\(\)/;
const KEYS = /takes two equal .* for different keys\. Use an integer/;
const INDIRECT = /compares .* by identity.* Compare their/;

/** A statement, and the warnings that its line must have. */
const CASES = [
  ["use(bytes == [1]);", OPERATOR],
  ["use(bytes != bytes.slice());", OPERATOR],
  ["use(id === new Id());", OPERATOR],
  ["use(id !== maybe);", OPERATOR],
  ["use(new StaticArray<u8>(1) == new StaticArray<u8>(1));", OPERATOR],
  ["use(new Int32Array(1) == new Int32Array(1));", OPERATOR],
  ["use(new Map<u8, u8>() == new Map<u8, u8>());", OPERATOR],
  ["use(new Set<u8>() != new Set<u8>());", OPERATOR],
  ["use(new Named() != new Named());", /Write !\(a == b\)/],
  ["switch (id) { case new Id(): use(true); }", OPERATOR],
  ["use(ids.includes(id));", SEARCH],
  ["use(ids.includes(new Id()));", SEARCH],
  ["use(ids.indexOf(id) > ids.lastIndexOf(id));", SEARCH, SEARCH],
  ["use(StaticArray.fromArray<u8[]>([bytes]).includes(bytes));", SEARCH],
  ["const seen = new Set<u8[]>(); seen.add(bytes);"],
  ["use(seen.has(bytes) || bytes == [] || ids.includes(id));", KEYS, OPERATOR, SEARCH],
  ["const counts = new Map<Id, u8>(); counts.set(id, 1);"],
  ["use(counts.get(id) == 1); counts.delete(id);", KEYS, KEYS],
  ["new Set<Id>().add(id);", KEYS],
  ["use(Option.some(bytes) == Option.some(bytes));", INDIRECT],
  ["use(Option.some(Option.some(id)) != Option.some(Option.some(id)));", INDIRECT],
  ["use([Option.some(id)].includes(Option.some(id)));", SEARCH],
  ["use(among<Id>(ids, id));", INDIRECT],
  ["use(same<Id>(id, id) && same<u8[]>(bytes, bytes) && same<u8>(1, 2));"],

  ["use(maybe == null || null !== maybe || [maybe].includes(null));"],
  ["use(Option.some(bytes) == Option.none<u8[]>() || Option.some(bytes) != null);"],
  ["use(new Named() == new Named() || [new Named()].includes(new Named()));"],
  ["use(new Plain() == new Plain() || new Set<Plain>().has(new Plain()));"],
  ['use(["a"].includes("a") || bytes.includes(1) || new Set<Address>().has(new Address()));'],
  ["use(Option.some<u8>(1) == Option.some<u8>(2) || isDefault(bytes));"],
  ["use(changetype<usize>(id) == changetype<usize>(maybe));"],
];

const GENERIC = "function same<T>(a: T, b: T): bool { return a == b; }";

const SOURCE = `import { Address, Option } from "pchain-as/assembly";
import { among, isDefault } from "tools";
@borsh class Id { n: u32 = 0; }
@borsh class Named { n: u32 = 0; @operator("==") eq(other: Named): bool { return this.n == other.n; } }
class Plain { n: u32 = 0; }
${GENERIC}
function use(_result: bool): void {}
@contract export class C { @view run(bytes: u8[], id: Id, maybe: Id | null, ids: Id[]): void {
${CASES.map(([statement]) => statement).join("\n")}
} }`;

const TOOLS = `const DEFAULT: u8[] = [0];
export function isDefault(bytes: u8[]): bool { return bytes == DEFAULT; }
export function among<T>(items: T[], item: T): bool { return items.includes(item); }`;

let warnings;
beforeAll(async () => {
  const folder = project({
    "index.ts": SOURCE,
    "node_modules/tools/package.json": '{ "name": "tools", "version": "1.0.0" }',
    "node_modules/tools/assembly/index.ts": TOOLS,
  });
  ({ warnings } = await compile(folder));
});

function warningsOf(statement) {
  const line = SOURCE.split("\n").indexOf(statement) + 1;
  return warnings.filter((warning) => warning.includes(`index.ts:${line}:`));
}

test.each(CASES.map(([statement, ...expected]) => [statement, expected]))(
  "%s",
  (statement, expected) => {
    expect(warningsOf(statement)).toEqual(expected.map((text) => expect.stringMatching(text)));
  },
);

test("the user's generic code is warned of once, and nothing else is", () => {
  expect(warningsOf(GENERIC)).toEqual([expect.stringMatching(OPERATOR)]);
  expect(warnings.length).toBe(CASES.flatMap(([, ...expected]) => expected).length + 1);
});
