// What the compiler calls in place of the standard library's own: see codegen/containers.ts there.
import { convert } from "./checked";

export function setItem<T>(items: T[], index: i32, item: T): void {
  assert(<u32>index <= <u32>items.length, "Index out of range");
  items[index] = item;
}

export function shorten<T>(items: T[], length: i32): void {
  assert(<u32>length <= <u32>items.length, "Setting `length` cannot grow an array. Use push()");
  items.length = length;
}

// For a callback that ignores its item, which is how an array with unfilled places is filled.

export function mapPlaces<Items extends ArrayLike<T>, T, U>(
  items: Items,
  callback: (ignored: T, index: i32, items: Items) => U,
): U[] {
  const mapped: U[] = [];
  for (let index = 0, count = items.length; index < count; index++) {
    assert(index < items.length, "Index out of range");
    mapped.push(callback(changetype<T>(0), index, items));
  }
  return mapped;
}

export function forEachPlaces<Items extends ArrayLike<T>, T>(
  items: Items,
  callback: (ignored: T, index: i32, items: Items) => void,
): void {
  for (let index = 0, count = items.length; index < min(count, items.length); index++) {
    callback(changetype<T>(0), index, items);
  }
}

/** Hands `source` on to the `set` of a typed array, if each of its items is also an `Item`. */
export function allFitting<Source extends ArrayLike<number>, Item extends number>(
  source: Source,
): Source {
  for (let index = 0; index < source.length; index++) {
    convert<valueof<Source>, Item>(source[index] as valueof<Source>);
  }
  return source;
}
