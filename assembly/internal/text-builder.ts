// Builds a string at the top of the heap, so its size need not be worked out first.
// Nothing else may allocate between `beginText` and `endText`.
import { append, Blob, cast, seal } from "./blob";
import { alloc, reserve } from "./heap";
import { holdsUtf8 } from "./intrinsics";

export function beginText(): Blob {
  return alloc(0);
}

export function endText(text: Blob): string {
  return cast<string>(seal(text));
}

export function appendUnit(unit: i32): void {
  store<u16>(reserve(2), unit);
}

/** Suits both forms of string, unlike the rest of this file. */
export function appendAscii(character: i32): void {
  if (holdsUtf8()) store<u8>(reserve(1), character);
  else appendUnit(character);
}

export function appendCodePoint(point: i32): void {
  if (point > 0xffff) {
    appendUnit(0xd7c0 + (point >> 10));
    point = 0xdc00 | (point & 0x3ff);
  }
  appendUnit(point);
}

/** `start` and `end` must be in order, and within `text`. */
export function appendPart(text: string, start: i32, end: i32): void {
  append(changetype<usize>(text) + (start << 1), (end - start) << 1);
}
