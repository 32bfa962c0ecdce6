import { encodeUtf8 } from "../borsh/text";
import { Blob, copyOf } from "./blob";
import { Kind, kindOf } from "./intrinsics";

/** What the compiler calls to pass a value as a `BytesLike`. */
export function toBlob<T>(value: T): Blob {
  if (value instanceof ArrayBuffer) return copyOf(changetype<usize>(value), value.byteLength);
  if (kindOf<T>() == Kind.Fixed) return changetype<usize>(value);
  if (kindOf<T>() == Kind.Bytes) {
    const bytes = changetype<Uint8Array>(value);
    return copyOf(bytes.dataStart, bytes.length);
  }
  if (kindOf<T>() == Kind.String) return encodeUtf8(changetype<string>(value));
  ERROR("Expected a string, Uint8Array, Address or FixedBytes. Encode others with serialize().");
  return unreachable();
}

export function blobOf(bytes: BytesLike): Blob {
  return changetype<usize>(bytes);
}
