// The type of an operation follows from types, however the expression is spelt.
import { beforeAll, expect, test } from "vitest";
import { cases, withBody } from "../compiler/refusals.js";
import { FAILS } from "../support/contracts.js";
import { deployViews } from "../support/snippets.js";

const before = `
const ROLE = 1 << 31;
const ONE = 1;
const SHIFTED = ONE << 31;
const ETHER = 1e18;
const ALIAS = ROLE;
enum Flag { Low = 1, High = 1 << 31, Top = High }
const TOP = Flag.Top;
function granted(roles: u64, flag: Flag): u64 { return roles | flag; }
function revoked(roles: u64, flag: Flag): u64 { let keep: Flag = ~flag; return roles & keep; }
function same<T>(value: T): T { return value; }
function negative(): i32 { return -1; }
function scaled(by: u64 = ONE): u64 { return by; }`;

const VALUES = `
yes: bool = true; no: bool = false; byte: u8 = 200; small: i8 = -128;
minusOne: i32 = -1; minusTwo: i32 = -2; n31: i32 = 31; n40: i32 = 40; half: u32 = 0x80000000;
none: u64 = 0; six: u64 = 6; hundred: u64 = 100; all: u64 = u64.MAX_VALUE; price: u128 = 3;`;
const FIELDS = new RegExp(`\\b(${VALUES.match(/\w+(?=:)/g).join("|")})\\b`, "g");

// The expected type, the source, and the value.
const RESULTS = [
  ["u64", "hundred + minusOne", 99n],
  ["u64", "(minusOne) + (hundred)", 99n],
  ["u64", "hundred + -1", 99n],
  ["u64", "hundred + (no ? 1 : -1)", 99n],
  ["u64", "let x = hundred; x += minusOne; x -= minusTwo; return x;", 101n],
  ["u64", "none + minusOne", FAILS],
  ["u64", "minusTwo ** six", 64n],
  ["u128", "price + minusOne", 2n],
  ["u128", "let x = price; x += minusOne; x <<= six; x++; return x;", 129n],
  ["u128", "price * minusOne", FAILS],
  ["u128", "six + six * price", 24n],
  ["u128", "six & u128.from(5)", 4n],
  ["u128", "price ** six", 729n],
  ["u128", "yes ? six : price", 6n],
  ["u64", "(six * price).toU64()", 18n],
  ["u64", "(no ? price : six).toU64()", 6n],
  ["u64", "min(six, price).toU64()", 3n],
  ["u64", "same(six * price).toU64()", 18n],
  ["u64", "wrapping(six * price).toU64()", 18n],
  ["u64", "(1 + 2 * (3 + price)).toU64()", 13n],
  ["bool", "u128.One > minusOne && minusOne != u128.Max && six == u128.from(6)", true],
  ["i64", "no ? half : minusOne", -1n],
  ["i32", "no ? 0 : no ? half : minusOne", -1],
  ["u8", "<u8>(no ? 0 : no ? half : minusOne)", 255],
  ["i64", "let x: i64 = 0; x = no ? half : minusOne; return x;", -1n],
  ["u8", "<u8>(no ? half : minusOne)", 255],
  ["string", "`${(true ? byte : six) + byte}`", "400"],

  ["u128", "<u128>minusOne", 2n ** 128n - 1n],
  ["u256", "<u256>-2", 2n ** 256n - 2n],
  ["i128", "-six", -6n],
  ["i128", "-all", 1n - 2n ** 64n],
  ["i64", "-six", -6n],
  ["u64", "-six", FAILS],
  ["u8", "<u8>(200 + 100)", 44],
  ["u8", "<u8>(<bool>(<u8>(half >> 23)))", 0],

  ["u64", "hundred & (minusTwo)", 100n],
  ["u64", "all & (yes ? minusTwo : minusOne)", 2n ** 64n - 2n],
  ["u128", "u128.Max & minusTwo", 2n ** 128n - 2n],
  ["u128", "u128.Max & -8", 2n ** 128n - 8n],
  ["u128", "u128.Max & ~1", 2n ** 128n - 2n],
  ["u64", "all & <u32>~half", 2n ** 31n - 1n],
  ["u64", "(~half & half) | six", 6n],
  ["u8", "byte & ~8", 192],
  ["u128", "price << all", 0n],
  ["u128", "price >> <i64>minusOne", FAILS],
  ["i128", "255 & minusTwo", 254n],
  ["i128", "70000 ^ i128.from(minusOne)", -70001n],

  ["u128", "u128.from(1000 << 30)", 1000n << 30n],
  ["u128", "u128.from(yes ? 1000 << 30 : 0)", 1000n << 30n],
  ["u128", "u128.from(1 << n40)", 2n ** 40n],
  ["string", "`${(1000 << 30) + none}`", String(1000n << 30n)],
  ["string", "`${byte * (100 << 2)}`", "80000"],
  ["bool", "half < 1000 << 30 && 1000 << 30 > half", true],
  ["bool", "((1 << n40) & all) != 0", true],
  ["u64", "max(1000 << 30, six)", 1000n << 30n],
  ["u64", "none | ROLE", 2n ** 31n],
  ["u64", "SHIFTED | none", 2n ** 31n],
  ["u64", "none | Flag.High | Flag.Low", 2n ** 31n + 1n],
  ["u64", "all & ~ROLE", 2n ** 64n - 1n - 2n ** 31n],
  ["u64", "all & (ROLE | 1)", 2n ** 31n + 1n],
  ["u64", "six + ROLE", 2n ** 31n + 6n],
  ["u64", "const bit = 1 << n31; return all & bit;", 2n ** 31n],
  ["u128", "price | ROLE", 2n ** 31n + 3n],
  ["bool", "(half & ROLE) == ROLE", true],
  ["bool", "(minusOne & (1 << 31)) == 1 << 31", true],
  ["i32", "ROLE", -(2 ** 31)],
  ["u64", "all & ALIAS", 2n ** 31n],
  ["u64", "all & ~TOP", 2n ** 64n - 1n - 2n ** 31n],
  ["u64", "const role = ROLE; return none | +role;", 2n ** 31n],
  ["u128", "u128.from(ROLE)", 2n ** 31n],
  ["u128", "u128.from(minusOne)", FAILS],
  ["u64", "granted(1, Flag.High)", 2n ** 31n + 1n],
  ["u64", "revoked(all, Flag.Low)", 2n ** 64n - 2n],
  ["u64", "let bit = 1 << n31; return all & bit;", 2n ** 31n],
  ["u64", "let bit = 1; for (let i = 0; i < 31; i++) bit <<= 1; return all & bit;", 2n ** 31n],
  [
    "u64",
    "let x = 0; { const bit = 1 << n31; x |= bit | Flag.Low; } return all & x;",
    2n ** 31n + 1n,
  ],
  ["u64", "let x = 1; x = ~x; return all & x;", 2n ** 64n - 2n],
  ["u64", "let x = 0; x |= minusTwo; return all & x;", 2n ** 64n - 2n],
  ["u64", "let x = 0; [1].forEach((n) => { x -= n; }); return hundred + x;", 99n],
  ["u64", "let x = 0; let y = 0; y--; x = y; return hundred + x;", 99n],
  ["u64", "none | (n31 << 24)", 31n << 24n],
  ["u64", "none | (n31 << 27)", FAILS],
  ["u64", "none | ((n31 << 27) | n40)", FAILS],
  ["u64", "all & (-1 << n31)", 2n ** 64n - 2n ** 31n],
  ["u64", "scaled()", 1n],
  ["u32", "const f: () => u32 = negative; return f();", FAILS],
  ["i64", "const f: () => i64 = negative; return f();", -1n],

  ["i8", "small >>> 1", 64],
  ["i8", "let x = small; x >>>= 7; return x;", 1],
  ["i16", "<i16>small >>> 8", 255],
  ["i8", "rotl(small, 1)", 1],
  ["i8", "rotl(small, 8)", -128],
  ["i16", "rotr<i16>(small, 4)", 0x0ff8],
  ["i8", "popcnt(small)", 1],
  ["bool", "let x = no; x |= yes; x &= 1; x ^= no; return x;", true],
  ["u64", "wrapping(all >> 64)", 0n],
  ["u8", "wrapping(byte << n40)", 0],
  ["i8", "wrapping(small >> n40)", -1],
  ["u64", "wrapping(six << minusOne)", FAILS],
  ["u64", "wrapping((six << none) | (six >> (64 - none)))", 6n],

  ["u64", "1e18", 10n ** 18n],
  ["u64", "six * 1.5e9", 9n * 10n ** 9n],
  ["u64", "six * ETHER", 6n * 10n ** 18n],
  ["u128", "1e24 * price", 3n * 10n ** 24n],
  ["u256", "123_456.789e60", 123456789n * 10n ** 57n],
  ["i64", "-2E3", -2000n],
  ["string", "(1e19).toString() + [1e3][0].toString()", `${10n ** 19n}1000`],

  // With nothing expected a literal is an i32, and with a type expected it is that.
  ["i32", "const x = 1 - <u32>byte; return x;", -199],
  ["u8", "(5 << 1) | 3", 11],
  ["u8", "1 + 2 + 1 * byte", 203],
  ["u64", "4 * half", 2n ** 33n],
  ["u64", "half * 4", FAILS],
  ["i32", "byte + (300 - 100)", 400],
];

let views;
beforeAll(async () => {
  const methods = RESULTS.map(([returns, source]) => {
    const body = source.endsWith(";") ? source : `return ${source};`;
    return { returns, body: body.replace(FIELDS, "this.$1") };
  });
  views = await deployViews(methods, { before, members: VALUES });
});

test.each(RESULTS.map((row, index) => [...row, index]))("%s: %s", (_, __, expected, index) => {
  expect(views.run(index)).toBe(expected);
});

test("none of that is warned of", () => expect(views.warnings).toEqual([]));

test("a narrow inverted mask builds where only its own bits are kept", async () => {
  const parameters = "a: u8, b: u64";
  const bodies = ["return (b ? ~a : b) & 7;", "return (b ? ~a : b) & <u8>b;"];
  const { run } = await deployViews(bodies.map((body) => ({ parameters, returns: "u64", body })));
  expect([run(0, 1, 1n), run(1, 1, 255n)]).toEqual([6n, 254n]);
});

test("a constant mask that loses bits is warned of, and keeps its value", async () => {
  const { run, warnings } = await deployViews([{ returns: "u8", body: "return 0xff << 4;" }]);
  expect(run(0)).toBe(0xf0);
  expect(warnings).toEqual([expect.stringContaining("4080 does not fit in u8")]);
});

test("an inverted value that is widened later is warned of, and keeps its value", async () => {
  const bodies = [
    "const keep = ~mask; return all & keep;",
    "const keep: u64 = ~mask; return all & keep;",
    "const keep = <u64>~mask; return all & keep;",
  ];
  const { run, warnings } = await deployViews(
    bodies.map((body) => ({ parameters: "all: u64, mask: u32", returns: "u64", body })),
  );
  bodies.forEach((_, index) => expect(run(index, 2n ** 64n - 1n, 1)).toBe(2n ** 32n - 2n));
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining("Only 32 of these 64 bits")));
});

test("deep nesting does not double the build's work at each level", async () => {
  const nested = (wrap, core) => Array.from({ length: 40 }).reduce(wrap, core);
  const choice = nested((inner) => `yes ? (${inner}) : "no"`, '"yes"');
  const loops = nested(
    (inner) => `text = "a"; for (const i of once) { ${inner} text = yes ? null : "b"; }`,
    "n++;",
  );
  const { run } = await deployViews([
    { parameters: "yes: bool", returns: "i32", body: `return (${choice}).length;` },
    {
      parameters: "yes: bool, once: u8[]",
      returns: "i32",
      body: `let n = 0; let text: string | null = null; ${loops} return n;`,
    },
  ]);
  expect([run(0, true), run(1, true, [0])]).toEqual([3, 1]);
});

const masked = (source) => [withBody(`let x: u64 = 1;\nconst y = ${source}; // here`), /inverts/];
cases("integers that would be wrong", {
  "a narrow mask in parentheses": masked("x & (~n)"),
  "on the left": masked("(~n) & x"),
  "in a ternary": masked("x & (n ? ~n : x)"),
  nested: masked("x & (~n & ~(n << 1))"),
  "beside a wide integer": masked("u128.Max & ~x"),
  "a number shifted out of its default type": [
    withBody("const x = 1000 << 30; // here"),
    /loses bits/,
  ],
  "the same as an inferred argument": [withBody("Option.some(1000 << 30); // here"), /loses bits/],
  "a fraction with an exponent": [withBody("const x: u64 = 1.55e1; // here"), /floating-point/],
  "an exponent beyond the type": [withBody("const x: u64 = 1e20; // here"), /u128/],
  "a wide integer as a native one": [withBody("const x: u64 = u128.One; // here"), /toU64/],
  "a function that gives another type": [
    withBody("const f = (): i32 => -1;\nconst g: () => u32 = f; // here"),
    /gives a i32, not a u32/,
  ],
  "a sum of bools": [withBody("let b = n > 0;\nb += b; // here"), /A bool is not a number/],
  "a step of a bool": [withBody("let b = n > 0;\nb++; // here"), /A bool is not a number/],
  "an update by a wider type": [withBody("n += <u64>n; // here"), /may not fit in a u32/],
});
