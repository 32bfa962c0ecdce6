// Bytes that know their size and never change: how keys and encoded values travel inside the SDK.
import { alloc, reserve, setClass, setSize, sizeOf, top } from "./heap";

export type Blob = usize;

/** No bytes. Static data starts at 16, so its header and the four bytes after it stay zero. */
export const EMPTY: Blob = 12;

/** The four bytes where the host stores the address of its reply. */
export const OUT: usize = 0;

/** Takes the host's reply, which is EMPTY if it gave none. Its first, the method, always comes. */
export function reply(): Blob {
  const blob = load<usize>(OUT);
  store<usize>(OUT, EMPTY);
  return blob;
}

export function copyOf(start: usize, size: usize): Blob {
  const blob = alloc(size);
  memory.copy(blob, start, size);
  return blob;
}

/** Copies bytes to the top of the heap, where they extend the newest object. */
export function append(source: usize, size: usize): void {
  memory.copy(reserve(size), source, size);
}

export function appendBlob(blob: Blob): void {
  append(blob, sizeOf(blob));
}

/** Makes `blob` take in all that was appended since it was made. */
export function seal(blob: Blob): Blob {
  setSize(blob, top - blob);
  return blob;
}

export function join(first: Blob, second: Blob): Blob {
  const blob = alloc(0);
  appendBlob(first);
  appendBlob(second);
  return seal(blob);
}

export function same(a: Blob, b: Blob): bool {
  const size = <isize>sizeOf(a);
  // Starting at the header compares the sizes too.
  let index: isize = -4;
  do if (load<u8>(a + index) != load<u8>(b + index)) return false;
  while (++index < size);
  return true;
}

/** Like {@link same}, for objects that may be null. */
export function sameOrBothNull(a: usize, b: usize): bool {
  return a && b ? same(a, b) : a == b;
}

/** Orders blobs as Rust orders byte slices: negative if `a` comes first. */
export function compare(a: Blob, b: Blob): i32 {
  const shared = min(sizeOf(a), sizeOf(b));
  for (let index: usize = 0; index < shared; index++) {
    const difference = <i32>load<u8>(a + index) - <i32>load<u8>(b + index);
    if (difference) return difference;
  }
  return <i32>(sizeOf(a) - sizeOf(b));
}

export function hashOf(blob: Blob): u32 {
  let hash: u32 = 0;
  for (let index = sizeOf(blob); index;) hash = hash * 31 + load<u8>(blob + --index);
  return hash;
}

/** Makes a blob that nobody else holds into an object of class `T`, without copying. */
export function cast<T>(blob: Blob): T {
  setClass(blob, idof<T>());
  return changetype<T>(blob);
}

/** Wraps a blob that nobody else holds, without copying. */
export function asBytes(blob: Blob): Uint8Array {
  const view = alloc(offsetof<Uint8Array>());
  store<usize>(view, blob, offsetof<Uint8Array>("buffer"));
  store<usize>(view, blob, offsetof<Uint8Array>("dataStart"));
  store<usize>(view, sizeOf(blob), offsetof<Uint8Array>("byteLength"));
  return cast<Uint8Array>(view);
}

export function asBytesOrNull(blob: Blob): Uint8Array | null {
  return sizeOf(blob) ? asBytes(blob) : null;
}

export function copyAsBytes(blob: Blob): Uint8Array {
  return asBytes(copyOf(blob, sizeOf(blob)));
}
