// Smaller stand-ins for routines of the standard library. The compiler redirects calls here.
import { Address } from "../address";
import { asBytes, cast, EMPTY, join, sameOrBothNull } from "./blob";
import { alloc, reserve, top } from "./heap";
import { holdsUtf8 } from "./intrinsics";

export function formatU64(value: u64, radix: i32): string {
  assert(<u32>radix - 2 <= 34, "toString() radix argument must be between 2 and 36");
  let text = EMPTY;
  do {
    const digit = <u32>(value % radix);
    const character = alloc(holdsUtf8() ? 1 : 2);
    store<u8>(character, digit + (radix > 10 && digit > 9 ? 87 : 48));
    text = join(character, text);
  } while ((value /= radix));
  return cast<string>(text);
}

export function formatI64(value: i64, radix: i32): string {
  const digits = formatU64(abs(value), radix);
  return value < 0 ? concat("-", digits) : digits;
}

export function formatU32(value: u32, radix: i32): string {
  return formatU64(value, radix);
}

export function formatI32(value: i32, radix: i32): string {
  return formatI64(value, radix);
}

export function concat(first: string, second: string): string {
  return cast<string>(join(changetype<usize>(first), changetype<usize>(second)));
}

export function newBytes(_unmade: usize, length: i32): Uint8Array {
  assert(<u32>length <= 1 << 30, "Invalid length");
  return asBytes(alloc(length));
}

export function newBuffer(_unmade: usize, length: i32): ArrayBuffer {
  assert(<u32>length <= 1 << 30, "Invalid length");
  // Map and Set keep a flag in the lowest bit of their pointers, and nothing else is aligned.
  reserve(top & 1);
  return cast<ArrayBuffer>(alloc(length));
}

export function newAddress(_unmade: usize): Address {
  return cast<Address>(alloc(32));
}

export function stringsEqual(a: string | null, b: string | null): bool {
  return sameOrBothNull(changetype<usize>(a), changetype<usize>(b));
}
