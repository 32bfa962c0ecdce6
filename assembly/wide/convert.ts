// Getting values into a wide type `T`. Whatever does not fit fails the call.
import { Blob, cast } from "../internal/blob";
import { alloc } from "../internal/heap";
import { countOf, isSignedWide, isWide } from "../internal/intrinsics";
import { fromText, negate, shift, usedSize } from "./limbs";

export function isNegative<T>(limbs: Blob): bool {
  return isSignedWide<T>() && load<i32>(limbs + countOf<T>() - 4) < 0;
}

export function magnitudeOf<T>(value: WideOperand<T>): Blob {
  const limbs = changetype<usize>(value);
  return isNegative<T>(limbs) ? negate(limbs) : limbs;
}

export function fit<T>(magnitude: Blob, negative: bool): T {
  const used = usedSize(magnitude);
  assert(used <= <usize>countOf<T>(), "Integer overflow");
  let limbs = shift(magnitude, 0, countOf<T>());
  if (isSignedWide<T>() && negative) limbs = negate(limbs);
  assert(!used || isNegative<T>(limbs) == negative, "Integer overflow");
  return cast<T>(limbs);
}

export function fromInteger<T, From extends number>(value: From): T {
  const limbs = alloc(countOf<T>());
  if (isSigned<From>() && value < 0) {
    assert(isSignedWide<T>(), "Integer out of range for its type");
    memory.fill(limbs, 0xff, countOf<T>());
  }
  store<u64>(limbs, <u64>value);
  return cast<T>(limbs);
}

export function fromString<T>(text: string, radix: i32): T {
  const negative = isSignedWide<T>() && text.charCodeAt(0) == 0x2d;
  return fit<T>(fromText(text, i32(negative), radix, countOf<T>()), negative);
}

export function fromAny<T, From>(value: From): T {
  // @ts-expect-error: From is an integer here
  if (isInteger<From>()) return fromInteger<T, From>(value);
  if (isString<From>()) return fromString<T>(changetype<string>(value), 10);
  if (!isWide<From>()) ERROR("from() takes an integer, a wide integer or a decimal string.");
  return fit<T>(magnitudeOf<From>(value), isNegative<From>(changetype<usize>(value)));
}

/** Every byte is `fill`, except for the top one. */
export function filled<T>(fill: u8, topByte: u8): T {
  const limbs = alloc(countOf<T>());
  memory.fill(limbs, fill, countOf<T>());
  store<u8>(limbs + countOf<T>() - 1, topByte);
  return cast<T>(limbs);
}

// What the compiler calls for `min`, `max` and `abs`.

export function minOf<T>(a: T, b: T): T {
  return b < a ? b : a;
}

export function maxOf<T>(a: T, b: T): T {
  return b > a ? b : a;
}

export function absOf<T>(value: T): T {
  return fit<T>(magnitudeOf<T>(value), false);
}
