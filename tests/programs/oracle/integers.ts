// The integer rules of docs/sdk.md, in BigInt. A type is its name.
import { assert } from "./failure.js";

export const bitsOf = (type) => Number(type.slice(1));
export const isSigned = (type) => type.startsWith("i");
export const isWide = (type) => bitsOf(type) > 64;

export const lowBits = (type, value) =>
  isSigned(type) ? BigInt.asIntN(bitsOf(type), value) : BigInt.asUintN(bitsOf(type), value);

export const fits = (type, value) => lowBits(type, value) === value;

/** Whether every value of `inner` is one of `outer`. */
export const holds = (outer, inner) =>
  isSigned(outer) === isSigned(inner)
    ? bitsOf(outer) >= bitsOf(inner)
    : isSigned(outer) && bitsOf(outer) > bitsOf(inner);

/** The type of `left + right`, and of the other operators that treat both sides alike. */
export const operationType = (left, right) => (bitsOf(right) > bitsOf(left) ? right : left);

/** For a literal of which no type that holds it is expected. */
export const literalType = (value) =>
  ["i32", "u32", "i64", "u64"].find((type) => fits(type, value));

export function exact(type, value) {
  assert(fits(type, value), "overflow");
  return value;
}

function divisor(value) {
  assert(value !== 0n, "division by zero");
  return value;
}

export const ARITHMETIC = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / divisor(b),
  "%": (a, b) => a % divisor(b),
};
export const BITWISE = { "&": (a, b) => a & b, "|": (a, b) => a | b, "^": (a, b) => a ^ b };

function shift(operator, type, value, count) {
  const width = BigInt(bitsOf(type));
  assert(count >= 0n, "negative count");
  const by = count < width ? count : width;
  if (operator === "<<") return lowBits(type, value << by);
  return lowBits(type, (operator === ">>" ? value : BigInt.asUintN(bitsOf(type), value)) >> by);
}

/** By squaring. `reduce` is what becomes of each product that the result needs. */
function power(base, exponent, reduce) {
  assert(exponent >= 0n, "negative exponent");
  if (exponent === 0n) return 1n;
  const root = power(base, exponent / 2n, reduce);
  return reduce(root * root * (exponent % 2n ? base : 1n));
}

export function checked(operator, type, a, b) {
  if (operator in ARITHMETIC) return exact(type, ARITHMETIC[operator](a, b));
  if (operator in BITWISE) return lowBits(type, BITWISE[operator](a, b));
  if (operator === "**") return power(a, b, (product) => exact(type, product));
  assert(b < bitsOf(type) || isWide(type), "count too large");
  return shift(operator, type, a, b);
}

export function wrapped(operator, type, a, b) {
  const low = (value) => lowBits(type, value);
  if (operator in ARITHMETIC) return low(ARITHMETIC[operator](low(a), low(b)));
  if (operator in BITWISE) return checked(operator, type, a, b);
  return operator === "**" ? power(a, b, low) : shift(operator, type, a, b);
}

export const min = (a, b) => (a < b ? a : b);
export const max = (a, b) => (a > b ? a : b);
export const abs = (value) => max(value, -value);
