// Not WebCrypto, which is asynchronous and has no RIPEMD-160.
import { sha256 } from "@noble/hashes/sha2.js";
import { toBase64url } from "./bytes.js";

export { ripemd160 } from "@noble/hashes/legacy.js";
export { sha256 };

export function hashOf(data: Uint8Array): string {
  return toBase64url(sha256(data));
}
