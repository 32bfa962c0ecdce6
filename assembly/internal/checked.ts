// What the compiler calls in place of the arithmetic operators in the user's code.
// Types of up to 32 bits are worked out in 64, where no result can be lost.
import { isDebug } from "./intrinsics";

/** `value` as a `To`, if it is the same number there. */
export function convert<From extends number, To extends number>(value: From): To {
  const converted = <To>(<u64>value);
  assert(equals<From, To>(value, converted), "Integer out of range for its type");
  return converted;
}

/** Whether two integers of any types are the same number. */
export function equals<A extends number, B extends number>(a: A, b: B): bool {
  if (isSigned<A>() != isSigned<B>()) {
    if (isSigned<A>() ? a < 0 : b < 0) return false;
  }
  return sizeof<A>() <= 4 && sizeof<B>() <= 4 ? <u32>a == <u32>b : <u64>a == <u64>b;
}

export function shiftCount<Count extends number, T extends number>(count: Count): T {
  const width: u64 = 8 * sizeof<T>();
  assert(width > <u64>count, "Shift by the width of the type or more");
  return <T>(<u32>count);
}

/** A count of 64 bits for a wide integer, in which 256 leaves no bits already. */
export function wideShiftCount<Count extends number>(count: Count): u32 {
  if (isSigned<Count>()) assert(count >= 0, "Shift by a negative count");
  return count > 256 ? 256 : <u32>count;
}

/** The smallest signed value is its own negation. */
export function checkAbs<T extends number>(result: T): T {
  assert(result >= 0, "Integer overflow");
  return result;
}

function narrow<T extends number>(exact: i64): T {
  assert(<i64>(<T>exact) == exact, "Integer overflow");
  return <T>exact;
}

export function add<T extends number>(a: T, b: T): T {
  if (sizeof<T>() < 4) return narrow<T>(<i64>a + <i64>b);
  const sum = <T>(a + b);
  assert(isSigned<T>() ? sum < a == b < 0 : sum >= a, "Integer overflow");
  return sum;
}

export function subtract<T extends number>(a: T, b: T): T {
  if (sizeof<T>() < 4) return narrow<T>(<i64>a - <i64>b);
  const difference = <T>(a - b);
  assert(isSigned<T>() ? difference > a == b < 0 : a >= b, "Integer overflow");
  return difference;
}

export function multiply<T extends number>(a: T, b: T): T {
  if (sizeof<T>() < 8) return narrow<T>(<i64>a * <i64>b);
  const product = <T>(a * b);
  assert(a == 0 || divide<T>(product, a) == b, "Integer overflow");
  return product;
}

export function divide<T extends number>(a: T, b: T): T {
  // WebAssembly traps on both of these by itself; the debug build only adds the message.
  if (isDebug()) {
    assert(b != 0, "Division by zero");
    if (isSigned<T>()) assert(b != -1 || a == 0 || <T>-a != a, "Integer overflow");
  }
  return isSigned<T>() && sizeof<T>() < 4 ? narrow<T>(<i64>a / <i64>b) : <T>(a / b);
}

export function remainder<T extends number>(a: T, b: T): T {
  if (isDebug()) assert(b != 0, "Division by zero");
  return <T>(a % b);
}

export function power<T extends number>(base: T, exponent: T): T {
  if (isSigned<T>()) assert(exponent >= 0, "Negative exponent");
  let result = <T>1;
  while (true) {
    if (exponent & 1) result = multiply<T>(result, base);
    exponent = <T>(exponent >> 1);
    if (!exponent) return result;
    base = multiply<T>(base, base);
  }
}

// Inside `wrapping(…)`. The plain operators would trap, or take a large exponent for a negative one.

export function wrappingDivide<T extends number>(a: T, b: T): T {
  return b == -1 ? <T>-a : divide<T>(a, b);
}

export function wrappingPower<T extends number>(base: T, exponent: T): T {
  if (isSigned<T>()) assert(exponent >= 0, "Negative exponent");
  let result = <T>1;
  for (; exponent; exponent = <T>(exponent >> 1)) {
    if (exponent & 1) result = <T>(result * base);
    base = <T>(base * base);
  }
  return result;
}

// A shift by the width or more leaves no bits, where WebAssembly would take the count modulo that.

function isWithinWidth<T, Count extends number>(count: Count): bool {
  if (isSigned<Count>()) assert(count >= 0, "Shift by a negative count");
  const width: u64 = 8 * sizeof<T>();
  return width > <u64>count;
}

export function wrappingShiftLeft<T extends number, Count extends number>(
  value: T,
  count: Count,
): T {
  if (!isWithinWidth<T, Count>(count)) return <T>0;
  const bits = <T>(<u32>count);
  return (value << bits) as T;
}

export function wrappingShiftRight<T extends number, Count extends number>(
  value: T,
  count: Count,
): T {
  if (!isWithinWidth<T, Count>(count)) return isSigned<T>() && value < 0 ? <T>-1 : <T>0;
  const bits = <T>(<u32>count);
  return (value >> bits) as T;
}

export function wrappingShiftRightUnsigned<T extends number, Count extends number>(
  value: T,
  count: Count,
): T {
  if (!isWithinWidth<T, Count>(count)) return <T>0;
  const bits = <T>(<u32>count);
  return (value >>> bits) as T;
}
