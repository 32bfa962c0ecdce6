// The originals cut a lone i64 to 32 bits, and their estimate of the result's size can overflow.
import { joinItems } from "pchain-as/assembly/internal/items";

export function joinBooleanArray(data: usize, length: i32, separator: string): string {
  return joinItems<bool>(data, length, separator);
}

export function joinIntegerArray<T>(data: usize, length: i32, separator: string): string {
  return joinItems<T>(data, length, separator);
}

export function joinReferenceArray<T>(data: usize, length: i32, separator: string): string {
  return joinItems<T>(data, length, separator);
}

/** The original is right, but larger, and counts in UTF-16. */
export function joinStringArray(data: usize, length: i32, separator: string): string {
  return joinItems<string>(data, length, separator);
}
