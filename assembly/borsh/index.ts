import { asBytes, copyAsBytes, copyOf } from "../internal/blob";
import { Kind, kindOf } from "../internal/intrinsics";
import { decode } from "./read";
import { encode } from "./write";

/**
 * The Borsh encoding of `value`.
 *
 * @example serialize<u32>(5) // 05 00 00 00
 */
export function serialize<T>(value: T): Uint8Array {
  // A value that is its own encoding must not be open to change through the array.
  return kindOf<T>() == Kind.Fixed ? copyAsBytes(encode<T>(value)) : asBytes(encode<T>(value));
}

/** Decodes `bytes`, and fails the call unless they are exactly one Borsh value of type `T`. */
export function deserialize<T>(bytes: Uint8Array): T {
  return decode<T>(copyOf(bytes.dataStart, bytes.length));
}
