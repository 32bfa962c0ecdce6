// The one Borsh reader. Reading runs no user code, so two readings never overlap.
import { Blob } from "../internal/blob";
import { sizeOf } from "../internal/heap";

let position: usize = 0;
let limit: usize = 0;

export function openInput(bytes: Blob): void {
  position = bytes;
  limit = bytes + sizeOf(bytes);
}

/** Steps over `size` bytes and returns their address. */
export function take(size: usize): usize {
  const start = position;
  assert(size <= limit - start, "Malformed Borsh: the data ends early");
  position = start + size;
  return start;
}

function takeU32(): usize {
  return load<usize>(take(4));
}

/** Bytes that follow their size are a blob where they lie. */
export function takeBlob(): Blob {
  return take(takeU32());
}

/** The variant byte of an enum with `count` variants. */
export function takeVariant(count: u32): u32 {
  const variant = <u32>load<u8>(take(1));
  assert(variant < count, "Malformed Borsh: no such variant of a bool, Option, Result or enum");
  return variant;
}

/** The length of a list. Every item takes a byte, so a false one fails before it costs memory. */
export function takeCount(): i32 {
  const count = takeU32();
  position = take(count);
  return <i32>count;
}

export function closeInput(): void {
  assert(position == limit, "Malformed Borsh: bytes are left over");
}
