// The memory manager that AssemblyScript's compiler and standard library call by these names.
// The compiler loads this file as a library, which makes its exports global.
import { alloc, reserve, setClass, setSize, sizeOf, top } from "pchain-as/assembly/internal/heap";

export function __alloc(size: usize): usize {
  return reserve(size);
}

export function __new(size: usize, id: u32): usize {
  // Map and Set keep a flag in the lowest bit of their pointers.
  if (id == idof<ArrayBuffer>()) reserve(top & 1);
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
