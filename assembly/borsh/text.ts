// Strings are UTF-8 outside a contract. In memory they are UTF-16, unless `holdsUtf8`: a string is
// then a blob of valid UTF-8, and needs no conversion.
import { Blob, cast, copyOf } from "../internal/blob";
import { reserve, sizeOf } from "../internal/heap";
import { holdsUtf8, needsClassIds } from "../internal/intrinsics";
import { putWithSize } from "./output";
import { fromUtf8, putUtf8 } from "./utf16";

/** Appends `text` to the output as a Borsh string. */
export function putText(text: string): void {
  if (holdsUtf8()) putWithSize(changetype<usize>(text));
  else putUtf8(text);
}

/** The UTF-8 of `text`, which is `text` itself if `holdsUtf8`. */
export function encodeUtf8(text: string): Blob {
  if (holdsUtf8()) return changetype<usize>(text);
  // A blob can become an object, whose header may have a class id before the size.
  if (needsClassIds()) reserve(4);
  return putUtf8(text);
}

/** Fails the call unless the bytes are valid UTF-8, by the same rules as Rust's `str`. */
export function decodeUtf8(bytes: Blob): string {
  if (!holdsUtf8()) return fromUtf8(bytes);
  checkUtf8(bytes);
  // A blob that lies inside another has no room for a class id.
  return cast<string>(needsClassIds() ? copyOf(bytes, sizeOf(bytes)) : bytes);
}

function checkUtf8(from: Blob): void {
  const end = from + sizeOf(from);
  for (; from < end; from += 1) {
    let lead = <u32>load<u8>(from);
    if (lead > 0x7f) {
      // Four numbers for each first byte from c2 to f4, one for each row of sixteen second bytes.
      const row = (lead << 2) + (load<u8>(from, 1) >> 4) - 0x310;
      // After e0 80-9f and f0 80-8f the form is too long, and ed a0-bf starts a surrogate.
      const isBad = i32(row > 200) | i32(row >> 1 == 60) | i32(row >> 1 == 87) | i32(row == 184);
      assert(!isBad, "Invalid UTF-8");
      // A continuation byte for each further one at the top of the first byte.
      do assert(i32(++from < end) & i32(load<i8>(from) < -0x40), "Invalid UTF-8");
      while ((lead <<= 1) & 0x40);
    }
  }
}
