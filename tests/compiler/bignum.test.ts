// Runs as-bignum's own routines, compiled by plain AssemblyScript, against BigInt. The build must
// refuse exactly those that turn out wrong.
import asc from "assemblyscript/asc";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { adviceForBignum } from "../../compiler/checks/bignum.js";
import { integerType, operandPairs } from "../support/integers.js";

const sign = (n) => BigInt(n > 0n) - BigInt(n < 0n);
const bitLength = (n) => BigInt(n === 0n ? 0 : n.toString(2).length);
const ones = (n) => BigInt(n.toString(2).replaceAll("0", "").length);
const trailingZeros = (n, bits) => (n === 0n ? bits : bitLength(n & -n) - 1n);
const root = (n, guess = n) => (guess * guess <= n ? guess : root(n, (guess + n / guess) / 2n));
const unsigned = (n, bits) => BigInt.asUintN(Number(bits), n);

// Each is an expression in a, b and a count n below the width, and its exact value.
// `int(…)` widens a native result. A divisor is never zero.
const COMMON = {
  add: ["a + b", (a, b) => a + b],
  sub: ["a - b", (a, b) => a - b],
  neg: ["-a", (a) => -a],
  not: ["~a", (a) => ~a],
  and: ["a & b", (a, b) => a & b],
  or: ["a | b", (a, b) => a | b],
  lt: ["int(i32(a < b))", (a, b) => BigInt(a < b)],
  eq: ["int(i32(a == b))", (a, b) => BigInt(a === b)],
  shr_u: ["a >>> n", (a, _, n, bits) => unsigned(a, bits) >> n],
  fromI32: ["T.fromI32(load<i32>(IO))", (a) => BigInt.asIntN(32, a)],
  fromU32: ["T.fromU32(load<u32>(IO))", (a) => unsigned(a, 32)],
  fromI64: ["T.fromI64(load<i64>(IO))", (a) => BigInt.asIntN(64, a)],
  fromU64: ["T.fromU64(load<u64>(IO))", (a) => unsigned(a, 64)],
  popcnt: ["int(T.popcnt(a))", (a, _, __, bits) => ones(unsigned(a, bits))],
  clz: ["int(T.clz(a))", (a, _, __, bits) => bits - bitLength(unsigned(a, bits))],
  ctz: ["int(T.ctz(a))", (a, _, __, bits) => trailingZeros(unsigned(a, bits), bits)],
};
const UNSIGNED = {
  xor: ["a ^ b", (a, b) => a ^ b],
  mul: ["a * b", (a, b) => a * b],
  shr: ["a >> n", (a, _, n) => a >> n],
  preInc: ["a.preInc()", (a) => a + 1n],
  preDec: ["a.preDec()", (a) => a - 1n],
  toString: ["int(digitSum(a.toString()))", (a) => digitSum(a)],
};
const NARROW = {
  shl: ["a << n", (a, _, n) => a << n],
  ord: ["int(T.ord(a, b))", (a, b) => sign(a - b)],
  fromString: ['T.fromString("12x4")', () => undefined],
};
const ROUTINES = {
  u128: {
    ...COMMON,
    ...UNSIGNED,
    ...NARROW,
    div: ["a / b", (a, b) => a / b],
    rem: ["a % b", (a, b) => a % b],
    div10: ["T.div10(a)", (a) => a / 10n],
    rem10: ["T.rem10(a)", (a) => a % 10n],
    sqrt: ["T.sqrt(a)", (a) => root(a)],
    sqr: ["T.sqr(a)", (a) => a * a],
    muldiv: ["T.muldiv(a, b, b)", (a) => a],
    pow: ["a ** (n & 7)", (a, _, n) => a ** (n & 7n)],
    rotl: ["T.rotl(a, n)", (a, _, n) => (a << n) | (a >> (128n - n))],
    rotr: ["T.rotr(a, n)", (a, _, n) => (a >> n) | (a << (128n - n))],
  },
  i128: { ...COMMON, ...NARROW, abs: ["T.abs(a)", (a) => (a < 0n ? -a : a)] },
  u256: { ...COMMON, ...UNSIGNED },
};

function digitSum(value) {
  return [...String(value)].reduce((sum, digit, at) => sum + BigInt(digit) * BigInt(at + 1), 0n);
}

function sourceFor(type) {
  const functions = Object.entries(ROUTINES[type]).map(
    ([name, [expression]]) => `export function run_${name}(n: i32): void {
      const a = operand(0), b = operand(1);
      memory.copy(IO, changetype<usize>(${expression}), SIZE);
    }`,
  );
  return `import { ${type} as T } from "as-bignum/assembly";
    export const IO = memory.data(64);
    const SIZE = offsetof<T>();
    function operand(index: i32): T {
      const value = new T();
      memory.copy(changetype<usize>(value), IO + index * SIZE, SIZE);
      return value;
    }
    function int(value: i32): T {
      const wide = new T();
      memory.fill(changetype<usize>(wide), value < 0 ? 255 : 0, SIZE);
      store<i32>(changetype<usize>(wide), value);
      return wide;
    }
    function digitSum(text: string): i32 {
      let sum = 0;
      for (let at = 0; at < text.length; at++) sum += (text.charCodeAt(at) - 48) * (at + 1);
      return sum;
    }
    ${functions.join("\n")}`;
}

const modules = {};
beforeAll(async () => {
  const baseDir = fileURLToPath(new URL("../..", import.meta.url));
  for (const type of Object.keys(ROUTINES)) {
    const { error, stderr } = await asc.main(
      [
        "probe.ts",
        "--outFile",
        "probe",
        "--runtime",
        "stub",
        "--use",
        "abort=",
        "--baseDir",
        baseDir,
      ],
      {
        readFile: (name, folder) =>
          name === "probe.ts"
            ? sourceFor(type)
            : readFile(resolve(folder, name), "utf8").catch(() => null),
        writeFile: (_, bytes) => void (modules[type] = new WebAssembly.Module(bytes)),
      },
    );
    if (error) throw new Error(stderr.toString());
  }
});

/** Stops at the first wrong result. Later operands could make the routine hang. */
function isWrong(type, name) {
  const integer = integerType(type);
  const { exports } = new WebAssembly.Instance(modules[type]);
  const size = integer.bits / 8;
  const io = () => Buffer.from(exports.memory.buffer, exports.IO.value, 2 * size);
  const toBytes = (value) =>
    Buffer.from(
      unsigned(value, integer.bits)
        .toString(16)
        .padStart(2 * size, "0"),
      "hex",
    ).reverse();
  const known = [
    [3n, 2n ** 63n],
    [19n, 2n],
  ];
  return [...known, ...operandPairs(integer, 1000)].some(([a, b], index) => {
    const n = (index * 37) % integer.bits;
    if (b === 0n) return false;
    const expected = ROUTINES[type][name][1](a, b, BigInt(n), BigInt(integer.bits));
    io().set([...toBytes(a), ...toBytes(b)]);
    try {
      exports[`run_${name}`](n);
    } catch {
      return true;
    }
    return expected === undefined || !io().subarray(0, size).equals(toBytes(expected));
  });
}

test.each(Object.keys(ROUTINES))("the refused routines of %s are the wrong ones", (type) => {
  const names = Object.keys(ROUTINES[type]);
  const refused = (name) =>
    adviceForBignum(`~lib/as-bignum/assembly/integer/${type}/${type}.${name}`);
  expect(names.filter(refused)).toEqual(names.filter((name) => isWrong(type, name)));
});
