import { bytesOf, sortedCopy } from "pchain-as/assembly/internal/items";

/** The original subtracts integers, which overflows, and finds null equal to every string. */
export function COMPARATOR<T>(): Comparator<T> {
  if (isString<T>() && isNullable<T>()) {
    return (a, b) =>
      (changetype<usize>(a) ? a! : "null").localeCompare(changetype<usize>(b) ? b! : "null");
  }
  if (isString<T>()) return (a, b) => changetype<string>(a).localeCompare(changetype<string>(b));
  return (a, b) => i32(a > b) - i32(a < b);
}

/** The original is not stable from 49 items on. */
export function SORT<T>(data: usize, length: i32, comparator: Comparator<T>): void {
  memory.copy(data, sortedCopy<T>(data, length, comparator), bytesOf<T>(length));
}
