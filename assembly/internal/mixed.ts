// Operators on a signed and an unsigned integer, where only the result has to fit its type `T`.
// They work on signs and magnitudes. A magnitude is an `M`: a u64, or `T` itself if that is wide.
import { fromInteger } from "../wide/convert";
import { cast } from "./blob";
import * as checked from "./checked";
import { alloc } from "./heap";
import { countOf } from "./intrinsics";

/** The low bits of `value` in the wide type `T`. */
export function extend<T, From extends number>(value: From): T {
  const limbs = alloc(countOf<T>());
  if (value < 0) memory.fill(limbs, 0xff, countOf<T>());
  store<u64>(limbs, <u64>value);
  return cast<T>(limbs);
}

/** A signed wide type holds every native integer, so a wide one here is unsigned. */
function isNegative<A extends number>(value: A): bool {
  return isInteger<A>() && isSigned<A>() ? value < 0 : false;
}

function magnitude<M extends number, A extends number>(value: A): M {
  if (!isInteger<A>()) return changetype<M>(value);
  const size = isNegative<A>(value) ? -(<u64>value) : <u64>value;
  return isInteger<M>() ? <M>size : fromInteger<M, u64>(size);
}

function withSign<T extends number, M extends number>(negative: bool, size: M): T {
  if (!isInteger<T>()) {
    assert(!negative || size == magnitude<M, u64>(0), "Integer overflow");
    return changetype<T>(size);
  }
  const value = <T>(negative ? -(<u64>size) : <u64>size);
  const hasSign = isNegative<T>(value) == negative || !size;
  assert(hasSign && magnitude<M, T>(value) == size, "Integer overflow");
  return value;
}

function sum<T extends number, M extends number>(aSign: bool, a: M, bSign: bool, b: M): T {
  if (aSign == bSign)
    return withSign<T, M>(aSign, isInteger<M>() ? checked.add<M>(a, b) : <M>(a + b));
  return a < b ? withSign<T, M>(bSign, <M>(b - a)) : withSign<T, M>(aSign, <M>(a - b));
}

export function add<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  return sum<T, M>(isNegative<A>(a), magnitude<M, A>(a), isNegative<B>(b), magnitude<M, B>(b));
}

export function subtract<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  return sum<T, M>(isNegative<A>(a), magnitude<M, A>(a), !isNegative<B>(b), magnitude<M, B>(b));
}

export function multiply<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  const x = magnitude<M, A>(a);
  const y = magnitude<M, B>(b);
  const product = isInteger<M>() ? checked.multiply<M>(x, y) : <M>(x * y);
  return withSign<T, M>(isNegative<A>(a) != isNegative<B>(b), product);
}

export function divide<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  const x = magnitude<M, A>(a);
  const y = magnitude<M, B>(b);
  const quotient = isInteger<M>() ? checked.divide<M>(x, y) : <M>(x / y);
  return withSign<T, M>(isNegative<A>(a) != isNegative<B>(b), quotient);
}

export function remainder<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  const x = magnitude<M, A>(a);
  const y = magnitude<M, B>(b);
  return withSign<T, M>(isNegative<A>(a), isInteger<M>() ? checked.remainder<M>(x, y) : <M>(x % y));
}

/** For native types only. */
export function power<T extends number, M extends number, A extends number, B extends number>(
  base: A,
  exponent: B,
): T {
  assert(!isNegative<B>(exponent), "Negative exponent");
  const size = checked.power<M>(magnitude<M, A>(base), magnitude<M, B>(exponent));
  return withSign<T, M>(isNegative<A>(base) && (exponent & 1) != 0, size);
}

/** The sign of `a - b`. */
export function compare<T, M extends number, A extends number, B extends number>(a: A, b: B): i32 {
  if (isNegative<A>(a)) return -1;
  if (isNegative<B>(b)) return 1;
  const x = magnitude<M, A>(a);
  const y = magnitude<M, B>(b);
  return i32(x > y) - i32(x < y);
}

function fit<T extends number, M extends number, A extends number>(value: A): T {
  return withSign<T, M>(isNegative<A>(value), magnitude<M, A>(value));
}

export function minOf<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  return compare<T, M, A, B>(a, b) < 0 ? fit<T, M, A>(a) : fit<T, M, B>(b);
}

export function maxOf<T extends number, M extends number, A extends number, B extends number>(
  a: A,
  b: B,
): T {
  return compare<T, M, A, B>(a, b) > 0 ? fit<T, M, A>(a) : fit<T, M, B>(b);
}
