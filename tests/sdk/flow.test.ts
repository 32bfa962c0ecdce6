// What happened before a jump still counts after it. JavaScript runs the same source as the oracle.
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { cases, withBody } from "../compiler/refusals.js";
import { FAILS } from "../support/contracts.js";
import { deployViews } from "../support/snippets.js";

const BOX = "class Box { next: Box | null = null; constructor(public value: i32) {} }";

const LOOPS = [
  "for (let i = 0; i < 3; i++) { BODY }",
  "for (let i = 0; ; i++) { if (i == 3) break; BODY }",
  "let i = -1; while (++i < 3) { BODY }",
  "let i = -1; while (true) { if (++i == 3) break; BODY }",
  "let i = -1; do { i++; BODY } while (i < 2);",
  "for (const i of [0, 1, 2]) { BODY }",
];
const JUMPS = [
  "if (i == n) { SPOIL; break; }",
  "USE; if (i == n) { SPOIL; continue; } MEND;",
  "switch (i) { case 1: if (i == n) { SPOIL; break; } MEND; break; default: MEND; } USE;",
  "switch (i - n) { case 0: SPOIL; continue; } USE; MEND;",
];
const SUBJECTS = [
  ["let x: Box | null = new Box(1);", "x = null", "x = new Box(2)", "sum += x!.value"],
  ["let x: Box | null = new Box(1);", "x = null", "x = new Box(2)", "sum += x.value"],
  ["let x: u8 = 1;", "x = <u8>(n + 300)", "x = 2", "sum += x"],
];

const COMBINED = SUBJECTS.flatMap(([start, spoil, mend, use]) =>
  LOOPS.flatMap((loop) =>
    JUMPS.map((jump) =>
      `let sum = 0; ${start} ${loop.replace("BODY", jump)} USE; return sum;`
        .replaceAll("SPOIL", spoil)
        .replaceAll("MEND", mend)
        .replaceAll("USE", use),
    ),
  ),
);

const OTHERS = [
  "for (;;) { break; } return n;",
  "let s = 0; for (let i = 0; ; i++) { if (i >= n) break; return 7; } s++; return s;",
  "switch (n) { case 1: if (n > 0) break; return 1; default: return 2; } return 3;",
  "let i = 0; do { if (i++ < n) continue; return i; } while (i < 2); return -1;",
  "let s = 0; for (let i = 0; i < 3; i++) { if (i == n) break; else continue; } return s;",
  "let s = 0; for (let b: Box | null = new Box(4); s < n; b = b.next) s += b.value - 3; return s;",
  "let s = 0; for (let b: Box | null = new Box(4); b; b = b.next) s += b.value; return s;",
  "let b: Box | null = new Box(4); for (let i = 0; i < n; b = null) i += b!.value - 3; return 1;",
  "let b: Box | null = new Box(4); let i = 0; while (b!.value > i && i++ < n) b = null; return i;",
  "let b: Box | null = new Box(4); if (b && (b = b.next) == null) return b!.value; return 0;",
  "let b: Box | null = new Box(1); for (let i = 0; i < n; i++) { var v = b!.value; b = null; } return 1;",
  "let b: Box | null = null; while (true) { if (n > 0) { b = new Box(n); break; } n++; } return b.value;",
  "let i = 5; do { let i = 0; n += i; } while (i++ < 6); return i;",
  "const b: Box | null = new Box(4); const both = n > 0 && b != null; return i32(both) + i32(!!n);",
];

function inJavaScript(body, n) {
  const source = `${BOX} const i32 = Number; ${body.replace(/<u8>(\(.*?\))/g, "($1 & 255)")}`;
  const run = new Function(
    "n",
    ts.transpile(`function f() { ${source} } return f();`, { target: "es2020" }),
  );
  try {
    return run(n);
  } catch (error) {
    if (error instanceof TypeError) return FAILS;
    throw error;
  }
}

describe("loops and switches", () => {
  const bodies = [...COMBINED, ...OTHERS];
  let views;
  beforeAll(async () => {
    const methods = bodies.map((body) => ({ parameters: "n: i32", returns: "i32", body }));
    views = await deployViews(methods, { before: BOX });
  });

  test.each(bodies.map((body, index) => [body, index]))("%s", (body, index) => {
    const inputs = [0, 1, 2, 3];
    expect(inputs.map((n) => views.run(index, n))).toEqual(
      inputs.map((n) => inJavaScript(body, n)),
    );
  });

  test("a use with no `!` is warned of", () => {
    expect(views.warnings.length).toBeGreaterThan(LOOPS.length);
    for (const warning of views.warnings)
      expect(warning).toMatch(/may be null, which fails the call/);
  });
});

cases("what may be missing after a loop", {
  "a variable that a jump leaves unassigned": [
    withBody("let x: u32;\ndo { if (n) break; x = 1; } while (false);\nn = x; // here"),
    /before being assigned/,
  ],
  "an object that only the loop assigns": [
    withBody("let x: string | null = null;\nwhile (n--) x = text;\nx.length; // here"),
    /may be null/,
  ],
});

describe("an Option beside null", () => {
  const tests = ["==", "===", "!=", "!=="].flatMap((operator) => [
    [`o ${operator} null`, operator.startsWith("!")],
    [`(null) ${operator} (o)`, operator.startsWith("!")],
  ]);
  tests.push(["isPresent(o)", true], ["null != (o.isSome ? o : Option.none<u8>())", true]);

  test("means isSome or isNone", async () => {
    const { run, warnings } = await deployViews(
      tests.map(([source]) => ({
        parameters: "o: Option<u8>",
        returns: "bool",
        body: `return ${source};`,
      })),
      { before: "function isPresent<T>(value: T): bool { return value != null; }" },
    );
    tests.forEach(([source, meansSome], index) => {
      expect([run(index, 0), run(index, null)], source).toEqual([meansSome, !meansSome]);
    });
    expect(warnings).toEqual([]);
  });

  test("is warned of where it cannot mean that", async () => {
    const bodies = [
      "const o: Option<u8> | null = Option.none<u8>(); return o != null;",
      "return Result.err<u8, u8>(1) != null;",
      "return Option.none<u8>()!.isNone;",
    ];
    const { run, warnings } = await deployViews(bodies.map((body) => ({ returns: "bool", body })));
    expect(bodies.map((_, index) => run(index))).toEqual([true, true, true]);
    const advice = [/None counts as not null/, /isOk/, /unwrap/];
    expect(warnings).toEqual(advice.map((one) => expect.stringMatching(one)));
  });
});

test("an assert whose value is used fails on None, an error, zero and empty text", async () => {
  const rows = [
    ["Option<u8>", "assert(x).unwrapOr(9)", 5, null],
    ["Result<u8, u8>", "assert(x).unwrapOr(9)", { ok: 5 }, { err: 1 }],
    ["u128", "<u8>assert(x).toU64()", 5n, 0n],
    ["string | null", "<u8>assert(x).length", "fives", ""],
    ["u8", "assert<u8>(x)", 5, 0],
  ];
  const { run } = await deployViews(
    rows.map(([type, value]) => ({
      parameters: `x: ${type}`,
      returns: "u8",
      body: `return ${value};`,
    })),
  );
  rows.forEach(([type, , present, absent], index) => {
    expect([run(index, present), run(index, absent)], type).toEqual([5, FAILS]);
  });
});

test.each([
  "if (!text) return -1; return text.length;",
  "if (text) return text.length; return -1;",
  "return !text ? -1 : text.length;",
  "if (!text || text.length == 0) return -1; return text.length;",
  "while (!!text) return text.length; return -1;",
])("a string is not null after a test of its truth: %s", async (body) => {
  const { run } = await deployViews([{ parameters: "text: string | null", returns: "i32", body }]);
  expect([null, "", "a"].map((text) => run(0, text))).toEqual([-1, -1, 1]);
});

test("`text || other` may be null if `other` may", async () => {
  const parameters = "text: string, other: string | null";
  const { run } = await deployViews([
    { parameters, returns: "i32", body: "const s = text || other; return s ? s.length : -1;" },
    { parameters, returns: "i32", body: "return (text || other).length;" },
    {
      parameters,
      returns: "i32",
      body: "if (!other) return 0; const s = text || other; return s.length;",
    },
  ]);
  expect([run(0, "", null), run(1, "", null), run(1, "a", null), run(2, "", "ab")]).toEqual([
    -1,
    FAILS,
    1,
    2,
  ]);
});

test("the test of do … while sees the body's variables, unless it has others of their names", async () => {
  const body = "let n = 0; do { const more = ++n < 3; } while (more); return n;";
  expect((await deployViews([{ returns: "i32", body }])).run(0)).toBe(3);
});

test("zero is not null", async () => {
  const parameters = "n: u64";
  const { run, warnings } = await deployViews(
    ["n != null", "!(null === n)", "isGiven(n)", "isGiven(n > 0)"].map((test) => ({
      parameters,
      returns: "bool",
      body: `return ${test};`,
    })),
    { before: "function isGiven<T>(value: T): bool { return value != null; }" },
  );
  expect([0, 1, 2, 3].map((index) => run(index, 0n))).toEqual([true, true, true, true]);
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining("A u64 is never null")));
});

test("a constructor may return early", async () => {
  const before = `
class Base { n: i32 = 1; constructor(stop: bool) { while (stop) return; this.n++; } }
class Sub extends Base { constructor(stop: bool) { super(stop); if (stop) return; this.n *= 5; } }`;
  const view = { parameters: "stop: bool", returns: "i32", body: "return new Sub(stop).n;" };
  const { run } = await deployViews([view], { before });
  expect([run(0, true), run(0, false)]).toEqual([1, 10]);
});

cases("null where it would pass for a value", {
  "as an integer": [withBody("n = null; // here"), /A u32 cannot be null/],
  "as a branch beside an integer": [withBody("const x = n ? n : null; // here"), /cannot be null/],
  "assigned only by a later label": [
    withBody(
      'let s: string | null = null;\nswitch (<i32>n) {\ncase 0: n = s.length; break; // here\ncase (s = "a").length: }',
    ),
    /may be null/,
  ],
});
