import { bytesOf, clampIndex } from "pchain-as/assembly/internal/items";

/** The original does not stop a far negative index at 0, and writes before the array. */
export function FILL<T>(data: usize, length: i32, value: T, start: i32, end: i32): void {
  start = clampIndex(start, length);
  end = clampIndex(end, length);
  if (sizeof<T>() == 1) memory.fill(data + start, u8(value), max(end - start, 0));
  else for (; start < end; start++) store<T>(data + bytesOf<T>(start), value);
}
