import { sha256 } from "#platform/hashes";
import { toHex } from "./bytes.js";

export { hashOf, sha256 } from "#platform/hashes";

/** A 32-byte hash in base64url. */
export type Hash = string;

export const ZERO_HASH: Hash = "A".repeat(43);

/** SHA-256 in hexadecimal, as an ABI records it. */
export function sha256Hex(data: Uint8Array): string {
  return toHex(sha256(data));
}
