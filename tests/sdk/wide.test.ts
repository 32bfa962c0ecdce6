import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";
import { integerType, operandPairs, WIDE_TYPES } from "../support/integers.js";

// As numbered in tests/contracts/wide.ts.
const [MUL_DIV, SQRT, SHL, SHR, SHR_UNSIGNED, ABS] = [0, 1, 2, 3, 4, 5];

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("wide"));
});

test("the results that as-bignum gets wrong are right", () => {
  expect(contract.view("literals")).toEqual([
    "4750000000000000000000000000",
    "0",
    "1",
    "0",
    String(-(2n ** 127n)),
    String(2n ** 64n),
  ]);
});

test("a native integer widens, and only the result has to fit", () => {
  expect(contract.view("widen", 2n ** 64n, 5n)).toBe(2n ** 64n + 5n);
  expect(contract.view("widen", 2n ** 64n, -5n)).toBe(2n ** 64n - 5n);
  expect(contract.view("widen", 4n, -5n)).toBe(FAILS);
});

describe.each(WIDE_TYPES)("%s", (name) => {
  const type = integerType(name);
  const fit = (value, into = type) => (into.wrap(value) === value ? value : FAILS);
  const pairs = operandPairs(type, 200);
  const values = [...new Set(pairs.flat())];

  test("mulDiv needs only its result to fit", () => {
    const divisors = fc.sample(type.arbitrary, { seed: 2, numRuns: pairs.length });
    pairs.forEach(([a, b], index) => {
      for (const c of [divisors[index], a, 0n]) {
        const expected = c === 0n ? FAILS : fit((a * b) / c);
        expect(contract.view(name, MUL_DIV, a, b, c, 0), `${a} * ${b} / ${c}`).toBe(expected);
      }
    });
  });

  test("sqrt rounds down, and abs fails only on the minimum", () => {
    for (const a of values) {
      const root = contract.view(name, SQRT, a, 0, 0, 0);
      if (a < 0n) expect(root).toBe(FAILS);
      else expect(root * root <= a && (root + 1n) ** 2n > a, `sqrt of ${a}`).toBe(true);
      expect(contract.view(name, ABS, a, 0, 0, 0)).toBe(fit(a < 0n ? -a : a));
    }
  });

  test("shifts agree with BigInt", () => {
    const counts = [0, 1, 31, 32, 33, 63, 64, 65, 127, 128, 129, 192, 255, 256, 300];
    for (const a of values.slice(0, 40)) {
      for (const bits of counts) {
        const shifted = [SHL, SHR, SHR_UNSIGNED].map((op) =>
          contract.view(name, op, a, 0, 0, bits),
        );
        const unsigned = BigInt.asUintN(type.bits, a);
        const n = BigInt(bits);
        expect(shifted, `${a} by ${n}`).toEqual([a << n, a >> n, unsigned >> n].map(type.wrap));
      }
    }
    expect(contract.view(name, SHR, type.max, 0, 0, 2 ** 32 - 1)).toBe(0n);
  });

  test("comparisons agree with BigInt", () => {
    for (const [a, b] of pairs) {
      const expected = [a < b, a <= b, a > b, a >= b, a === b, a !== b, a === 0n, a < 0n];
      expect(contract.view(`${name}_order`, a, b), `${a} and ${b}`).toEqual(expected);
    }
  });

  test("text round-trips in any radix", () => {
    for (const a of values.slice(0, 120)) {
      for (const radix of [2, 10, 16, 36]) {
        expect(contract.view(`${name}_text`, a, radix)).toBe(a.toString(radix));
        expect(contract.view(`${name}_parse`, a.toString(radix).toUpperCase(), radix)).toBe(a);
      }
    }
  });

  test("parsing refuses junk and whatever is out of range", () => {
    const tooFar = [type.max + 1n, type.min - 1n, 10n ** 100n].map(String);
    for (const text of [
      "12x4",
      "",
      "-",
      "+1",
      " 1",
      "1 ",
      "1.0",
      "1e3",
      "0x10",
      "１",
      "--1",
      ...tooFar,
    ]) {
      expect(contract.view(`${name}_parse`, text, 10), text).toBe(FAILS);
    }
    expect(contract.view(`${name}_parse`, "-1", 10)).toBe(type.signed ? -1n : FAILS);
    expect(contract.view(`${name}_parse`, "1", 37)).toBe(FAILS);
  });

  test("conversions keep the value or fail", () => {
    ["i64", "u64", "i128", "u256"].forEach((from, source) => {
      for (const value of integerType(from).edges) {
        const args = [0, 0, 0, 0].with(source, value);
        expect(contract.view(`${name}_from`, source, ...args), `${from} ${value}`).toBe(fit(value));
      }
    });
    for (const a of [...values, 2n ** 63n, 2n ** 63n - 1n, type.wrap(-(2n ** 63n))]) {
      for (const into of ["i64", "u64"]) {
        const expected = fit(a, integerType(into)) === FAILS ? FAILS : String(a);
        expect(contract.view(`${name}_narrow`, into === "i64", a)).toBe(expected);
      }
    }
  });

  test("has its constants", () => {
    const fromParts = 1n + (2n << 64n);
    expect(contract.view(`${name}_constants`)).toEqual([0n, 1n, type.min, type.max, fromParts]);
  });
});
