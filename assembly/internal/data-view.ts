// The accessors behind std/mends/data-view.ts.

function addressIn(view: DataView, offset: i32, size: i32): usize {
  assert(offset >= 0 && offset <= view.byteLength - size, "Index out of range");
  return changetype<usize>(view.buffer) + view.byteOffset + offset;
}

export function readAt<T extends number>(view: DataView, offset: i32, littleEndian: bool): T {
  const value = load<T>(addressIn(view, offset, <i32>sizeof<T>()));
  return littleEndian ? value : bswap<T>(value);
}

export function writeAt<T extends number>(
  view: DataView,
  offset: i32,
  value: T,
  littleEndian: bool,
): void {
  store<T>(addressIn(view, offset, <i32>sizeof<T>()), littleEndian ? value : bswap<T>(value));
}
