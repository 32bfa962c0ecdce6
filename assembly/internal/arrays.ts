// What the compiler calls in place of the standard library's own: see codegen/containers.ts there.

export function setItem<T>(items: T[], index: i32, item: T): void {
  assert(<u32>index <= <u32>items.length, "Index out of range");
  items[index] = item;
}

export function shorten<T>(items: T[], length: i32): void {
  assert(<u32>length <= <u32>items.length, "Setting `length` cannot grow an array. Use push()");
  items.length = length;
}

export function ascending<T>(): (a: T, b: T) => i32 {
  return (a: T, b: T): i32 => i32(a > b) - i32(a < b);
}
