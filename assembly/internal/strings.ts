// Smaller stand-ins for routines of the standard library. The compiler redirects calls here.
import { cast, copyOf, join, sameOrBothNull } from "./blob";
import { reserve } from "./heap";

const MAX_TEXT_SIZE: usize = 2 * 65; // a sign and 64 binary digits

function format(magnitude: u64, radix: u32, negative: bool): string {
  assert(radix - 2 <= 34, "toString() radix argument must be between 2 and 36");
  const end = reserve(MAX_TEXT_SIZE) + MAX_TEXT_SIZE;
  let start = end;
  do {
    const digit = <u32>(magnitude % radix);
    store<u16>((start -= 2), digit + (radix > 10 && digit > 9 ? 87 : 48));
  } while ((magnitude /= radix));
  if (negative) store<u16>((start -= 2), 45);
  return cast<string>(copyOf(start, end - start));
}

export function formatU64(value: u64, radix: i32): string {
  return format(value, radix, false);
}

export function formatI64(value: i64, radix: i32): string {
  return format(abs(value), radix, value < 0);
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

export function stringsEqual(a: string | null, b: string | null): bool {
  return sameOrBothNull(changetype<usize>(a), changetype<usize>(b));
}
