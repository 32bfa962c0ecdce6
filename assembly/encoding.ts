import { decodeUtf8, encodeUtf8 } from "./borsh/text";
import { decodeBase64, encodeBase64 } from "./internal/base64";
import { asBytes, copyAsBytes, join, same } from "./internal/blob";
import { blobOf, toBlob } from "./internal/bytes-like";
import { holdsUtf8 } from "./internal/intrinsics";

export namespace utf8 {
  /** Half a surrogate pair becomes U+FFFD, as with TextEncoder. */
  export function encode(text: string): Uint8Array {
    const bytes = encodeUtf8(text);
    return holdsUtf8() ? copyAsBytes(bytes) : asBytes(bytes);
  }

  /** Fails the call if the bytes are not valid UTF-8. */
  export function decode(bytes: Uint8Array): string {
    return decodeUtf8(toBlob<Uint8Array>(bytes));
  }
}

/** The standard alphabet, with padding. */
export namespace base64 {
  export function encode(data: BytesLike): string {
    return encodeBase64(blobOf(data), false);
  }

  /** Fails the call on any other spelling than the one that `encode` gives. */
  export function decode(text: string): Uint8Array {
    return asBytes(decodeBase64(text, false));
  }
}

/** The URL alphabet, without padding: how ParallelChain prints bytes. */
export namespace base64url {
  export function encode(data: BytesLike): string {
    return encodeBase64(blobOf(data), true);
  }

  /** Fails the call on any other spelling than the one that `encode` gives. */
  export function decode(text: string): Uint8Array {
    return asBytes(decodeBase64(text, true));
  }
}

/** Whether the two hold the same bytes. */
export function bytesEqual(a: BytesLike, b: BytesLike): bool {
  return same(blobOf(a), blobOf(b));
}

/** The bytes of `first`, then those of `second`. */
export function concatBytes(first: BytesLike, second: BytesLike): Uint8Array {
  return asBytes(join(blobOf(first), blobOf(second)));
}
