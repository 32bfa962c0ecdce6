import { beforeAll, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";
import { integerType, NATIVE_TYPES, operandPairs, WIDE_TYPES } from "../support/integers.js";

const divide = (a, b) => (b === 0n ? FAILS : a / b);

// In the order of tests/contracts/arithmetic.ts: the exact result, and whether it may wrap.
const OPERATIONS = [
  ["a + b", (a, b) => a + b],
  ["a - b", (a, b) => a - b],
  ["a * b", (a, b) => a * b],
  ["a / b", divide],
  ["a % b", (a, b) => (b === 0n ? FAILS : a % b)],
  ["-a", (a) => -a],
  ["++a", (a) => a + 1n],
  ["--a", (a) => a - 1n],
  ["a++; a", (a) => a + 1n],
  ["a--", (a, _, { min }) => (a === min ? FAILS : a)],
  ["a += b", (a, b) => a + b],
  ["a -= b", (a, b) => a - b],
  ["a *= b", (a, b) => a * b],
  ["a /= b", divide],
  ["wrapping(a + b)", (a, b) => a + b, true],
  ["wrapping(a - b)", (a, b) => a - b, true],
  ["wrapping(a * b)", (a, b) => a * b, true],
  ["wrapping(a / b)", divide, true],
  ["wrapping(-a)", (a) => -a, true],
  ["a & b", (a, b) => a & b],
  ["a | b", (a, b) => a | b],
  ["a ^ b", (a, b) => a ^ b],
  ["~a", (a) => ~a, true],
];

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("arithmetic"));
});

function settle(type, exact, wraps) {
  if (exact === FAILS) return FAILS;
  return wraps || type.wrap(exact) === exact ? type.wrap(exact) : FAILS;
}

function view(...args) {
  const result = contract.view(...args);
  return result === FAILS ? FAILS : BigInt(result);
}

describe.each([...NATIVE_TYPES, ...WIDE_TYPES])("%s", (name) => {
  const type = integerType(name);

  test("every operator agrees with BigInt, or fails the call", () => {
    const wrong = [];
    for (const [a, b] of operandPairs(type, type.bits > 64 ? 300 : 40)) {
      OPERATIONS.forEach(([label, exact, wraps], operation) => {
        const expected = settle(type, exact(a, b, type), wraps);
        const actual = view(name, operation, a, b);
        if (actual !== expected) wrong.push({ label, a, b, expected, actual });
      });
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test("** agrees with BigInt, or fails the call", () => {
    const bits = BigInt(type.bits);
    const exponents = [0n, 1n, 2n, 3n, 5n, bits - 2n, bits - 1n, bits, 127n];
    if (type.signed && type.bits <= 64) exponents.push(-1n);
    for (const base of [...type.edges, 10n]) {
      for (const exponent of exponents) {
        for (const wraps of [false, true]) {
          const expected = settle(type, exponent < 0n ? FAILS : base ** exponent, wraps);
          const actual = view(`${name}_power`, wraps, base, exponent);
          expect(actual, `${base} ** ${exponent}, wrapping: ${wraps}`).toBe(expected);
        }
      }
    }
  });
});
