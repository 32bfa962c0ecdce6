// The one Borsh writer. It builds a blob at the top of the heap, so it needs no buffer of its own.
// Nothing else may allocate until `endOutput`, unless `resumeOutput` follows.
import { append, appendBlob, Blob, seal } from "../internal/blob";
import { alloc, reserve, sizeOf, top } from "../internal/heap";

let start: usize = 0;

export function beginOutput(): void {
  start = alloc(0);
}

export function outputSize(): usize {
  return top - start;
}

export function endOutput(): Blob {
  return seal(start);
}

/** Goes on from what `endOutput` gave. */
export function resumeOutput(written: Blob): void {
  beginOutput();
  appendBlob(written);
}

export function putByte(value: i32): void {
  store<u8>(reserve(1), value);
}

export function putU32(value: i32): void {
  store<i32>(reserve(4), value);
}

/** A blob with its header is a Borsh byte string already. */
export function putWithSize(blob: Blob): void {
  append(blob - 4, sizeOf(blob) + 4);
}

/** Fills the u32 before `offset` with the number of bytes written since. */
export function patchSize(offset: usize): void {
  seal(start + offset);
}
