// The one Borsh writer. It builds a blob at the top of the heap, so it needs no buffer of its own,
// and nothing else may allocate until `endOutput`, except between `pauseOutput` and `resumeOutput`.
import { Blob } from "../internal/blob";
import { alloc, reserve, setSize, sizeOf, top } from "../internal/heap";

let start: usize = 0;

export function beginOutput(): void {
  start = alloc(0);
}

export function outputSize(): usize {
  return top - start;
}

export function endOutput(): Blob {
  setSize(start, outputSize());
  return start;
}

export function pauseOutput(): Blob {
  return endOutput();
}

export function resumeOutput(written: Blob): void {
  beginOutput();
  putBlob(written);
}

export function putByte(value: i32): void {
  store<u8>(reserve(1), value);
}

export function putU32(value: i32): void {
  store<i32>(reserve(4), value);
}

export function putRange(source: usize, size: usize): void {
  memory.copy(reserve(size), source, size);
}

export function putBlob(blob: Blob): void {
  putRange(blob, sizeOf(blob));
}

/** Fills the u32 before `offset` with the number of bytes written since. */
export function patchSize(offset: usize): void {
  setSize(start + offset, outputSize() - offset);
}
