// Stands in for the standard library's `util/hash`, which hashes every object by its address: two
// equal Addresses would then be different keys of a Map. This one is also much smaller.
import { hashOf } from "pchain-as/assembly/internal/blob";
import { comparesByValue } from "pchain-as/assembly/internal/intrinsics";

export function HASH<T>(key: T): u32 {
  if (!isReference<T>()) return mix(<u64>key);
  const pointer = changetype<usize>(key);
  return mix(comparesByValue<T>() && pointer ? hashOf(pointer) : <u32>pointer);
}

/** Fibonacci hashing. A Map looks at the low bits, so the well-mixed high ones go there. */
function mix(value: u64): u32 {
  return <u32>((value * 0x9e3779b97f4a7c15) >> 48);
}
