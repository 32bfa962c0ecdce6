// A bump allocator. Nothing is freed, because a call's memory ends with the call.
// Memory above `top` is always zero: whoever lowers `top` must not have written there.
//
// An object is a pointer to its payload. The payload's size is in the four bytes before it, and the
// class id in the four before those, if the contract needs class ids at all.
import { needsClassIds } from "./intrinsics";

/** The compiler sets this to the end of the static data. */
export let top: usize = 0;

export function setTop(address: usize): void {
  top = address;
}

/** Takes `size` zeroed bytes, with no header. */
export function reserve(size: usize): usize {
  const start = top;
  if (size >= ((<usize>memory.size()) << 16) - start) {
    assert(memory.grow(<i32>(size >> 16) + 1) >= 0, "Out of memory");
  }
  top = start + size;
  return start;
}

export function sizeOf(object: usize): usize {
  return load<usize>(object - 4);
}

export function setSize(object: usize, size: usize): void {
  store<usize>(object - 4, size);
}

/** Turns bytes into an object of the class with this id. */
export function setClass(object: usize, id: u32): void {
  if (needsClassIds()) store<u32>(object - 8, id);
}

/** Makes a zeroed object. The host calls this too, so what it hands back carries its size. */
export function alloc(size: usize): usize {
  const header: usize = needsClassIds() ? 8 : 4;
  store<usize>(reserve(header) + header - 4, size);
  return reserve(size);
}
