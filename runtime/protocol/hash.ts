import { createHash } from "node:crypto";

export { keccak_256 as keccak256 } from "@noble/hashes/sha3.js";

/** A 32-byte hash in base64url. */
export type Hash = string;

export const ZERO_HASH: Hash = "A".repeat(43);

export function sha256(data: Uint8Array): Uint8Array {
  return createHash("sha256").update(data).digest();
}

/** SHA-256 in base64url. */
export function hashOf(data: Uint8Array): Hash {
  return createHash("sha256").update(data).digest("base64url");
}

export function ripemd160(data: Uint8Array): Uint8Array {
  return createHash("ripemd160").update(data).digest();
}
