// Work on `length` items of type `T` that lie side by side from `data` on, for every kind of array.
import { appendBlob, cast, copyOf, seal } from "./blob";
import { alloc, reserve } from "./heap";

/** An index that may count from the end, brought into the range from 0 to `length`. */
export function clampIndex(index: i32, length: i32): i32 {
  return index < 0 ? max(length + index, 0) : min(index, length);
}

export function bytesOf<T>(count: i32): usize {
  return (<usize>count) << alignof<T>();
}

/** An array that was made with a length starts with nulls, even if its type has none. */
export function isHole<T>(item: T): bool {
  return isReference<T>() && !isNullable<T>() ? !changetype<usize>(item) : false;
}

function loadItem<T>(address: usize): T {
  const item = load<T>(address);
  assert(!isHole<T>(item), "Element type must be nullable if array is holey");
  return item;
}

export function copyItems<T>(data: usize, length: i32, target: i32, start: i32, end: i32): void {
  const to = clampIndex(target, length);
  const from = clampIndex(start, length);
  const count = max(min(clampIndex(end, length) - from, length - to), 0);
  memory.copy(data + bytesOf<T>(to), data + bytesOf<T>(from), bytesOf<T>(count));
}

/** A stable merge sort. It works on a copy, so the comparator sees the array as it was. */
export function sortedCopy<T>(data: usize, length: i32, compare: (a: T, b: T) => i32): usize {
  const size = bytesOf<T>(length);
  let from = copyOf(data, size);
  let to = reserve(size);
  for (let width: usize = sizeof<T>(); width < size; width <<= 1) {
    for (let next: usize = 0; next < size;) {
      const middle = from + min(next + width, size);
      const end = from + min(next + 2 * width, size);
      for (let left = from + next, right = middle; from + next < end; next += sizeof<T>()) {
        const takesRight =
          left == middle || (right < end && compare(loadItem<T>(right), loadItem<T>(left)) < 0);
        store<T>(to + next, load<T>(takesRight ? right : left));
        if (takesRight) right += sizeof<T>();
        else left += sizeof<T>();
      }
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}

export function joinItems<T>(data: usize, length: i32, separator: string): string {
  // Making an item's text allocates, so it cannot happen while the result grows.
  const parts = reserve(bytesOf<usize>(length));
  for (let index = 0; index < length; index++) {
    const item = load<T>(data + bytesOf<T>(index));
    store<string>(parts + bytesOf<usize>(index), textOf<T>(item));
  }
  const text = alloc(0);
  for (let index = 0; index < length; index++) {
    if (index) appendBlob(changetype<usize>(separator));
    appendBlob(load<usize>(parts + bytesOf<usize>(index)));
  }
  return cast<string>(seal(text));
}

function textOf<T>(item: T): string {
  if (isReference<T>()) {
    // @ts-expect-error: the build fails for a class without toString
    return changetype<usize>(item) ? changetype<nonnull<T>>(item).toString() : "";
  }
  // @ts-expect-error: integers and bools have it
  return item.toString();
}
