// Not WebCrypto, which is asynchronous, and missing from a page that is no secure context.
import { sha256 } from "@noble/hashes/sha2.js";
import { toBase64url } from "./bytes.js";

export { sha256 };

export function hashOf(data: Uint8Array): string {
  return toBase64url(sha256(data));
}
