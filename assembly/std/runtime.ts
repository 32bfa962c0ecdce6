// The memory manager that AssemblyScript's compiler and standard library call by these names.
// The compiler loads this file as a library, which makes its exports global.
import { alloc, reserve, setClass, setSize, sizeOf } from "pchain-as/assembly/internal/heap";

/**
 * A blob. The compiler converts strings and bytes to it where they are passed, so a literal is
 * encoded by the build. Editors see the unions in decorators.d.ts instead.
 */
@final
@unmanaged
export class BytesLike {}
export type Utf8Text = BytesLike;
export type WideOperand<T> = T;

export function __alloc(size: usize): usize {
  return reserve(size);
}

export function __new(size: usize, id: u32): usize {
  const object = alloc(size);
  setClass(object, id);
  return object;
}

export function __renew(object: usize, size: usize): usize {
  if (size <= sizeOf(object)) {
    setSize(object, size);
    return object;
  }
  const larger = alloc(size);
  setClass(larger, load<u32>(object - 8));
  memory.copy(larger, object, sizeOf(object));
  return larger;
}

export function __free(_block: usize): void {}

export function __link(_parent: usize, _child: usize, _expectMultiple: bool): void {}

export function __visit(_object: usize, _cookie: u32): void {}
