import { beginOutput, endOutput } from "../borsh/output";
import { putUtf8 } from "../borsh/text";
import { Blob, copyOf } from "./blob";
import { Kind, kindOf } from "./intrinsics";

/** The bytes that a `BytesLike` value stands for. */
export function toBlob<T>(value: T): Blob {
  if (value instanceof ArrayBuffer) return copyOf(changetype<usize>(value), value.byteLength);
  if (kindOf<T>() == Kind.Fixed) return changetype<usize>(value);
  if (kindOf<T>() == Kind.Bytes) {
    const bytes = changetype<Uint8Array>(value);
    return copyOf(bytes.dataStart, bytes.length);
  }
  if (kindOf<T>() == Kind.String) return utf8Of(changetype<string>(value));
  ERROR("Expected a string, Uint8Array, Address or FixedBytes. Encode others with serialize().");
  return unreachable();
}

function utf8Of(text: string): Blob {
  beginOutput();
  putUtf8(text);
  return endOutput();
}
