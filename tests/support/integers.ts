import fc from "fast-check";

export const NATIVE_TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"];
export const WIDE_TYPES = ["u128", "i128", "u256"];

/** A type's range, as BigInt sees it. */
export function integerType(name) {
  const bits = Number(name.slice(1));
  const signed = name.startsWith("i");
  const wrap = (value) => (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
  const max = (1n << BigInt(bits - Number(signed))) - 1n;
  const min = signed ? -max - 1n : 0n;
  const root = 1n << BigInt(bits / 2);
  const edges = [
    0n,
    1n,
    2n,
    3n,
    -1n,
    -2n,
    min,
    min + 1n,
    max,
    max - 1n,
    max / 2n + 1n,
    root,
    root - 1n,
  ];

  // Limbs of all zeros and all ones are where carries and quotient guesses go wrong.
  const limb = fc.oneof(
    fc.constantFrom(0n, 1n, 0x7fffffffn, 0x80000000n, 0xfffffffen, 0xffffffffn),
    fc.bigInt(0n, 0xffffffffn),
  );
  const patterned = fc
    .array(limb, { minLength: 1, maxLength: Math.ceil(bits / 32) })
    .map((limbs) => limbs.reduce((value, next) => (value << 32n) | next));
  const anySize = fc
    .tuple(fc.bigInt(min, max), fc.nat(bits))
    .map(([value, shift]) => value >> BigInt(shift));
  return {
    bits,
    signed,
    min,
    max,
    wrap,
    edges: [...new Set(edges.map(wrap))],
    arbitrary: fc.oneof(patterned, anySize).map(wrap),
  };
}

/** Every pair of edge values, then seeded random ones. */
export function operandPairs(type, count) {
  const { edges, arbitrary } = type;
  const random = fc.sample(fc.tuple(arbitrary, arbitrary), { seed: 1, numRuns: count });
  return [...edges.flatMap((a) => edges.map((b) => [a, b])), ...random];
}
