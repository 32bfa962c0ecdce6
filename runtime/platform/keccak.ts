// Keccak-256, which neither Node nor a browser has. State roots need a great deal of it, and
// hash-wasm is several times faster than JavaScript. But it can only start asynchronously, and a
// top-level await would make this package impossible to `require`, so @noble/hashes stands in
// until `loadFastKeccak` has run. A command that makes one block is quicker without.
import { keccak_256 } from "@noble/hashes/sha3.js";
import type { IHasher } from "hash-wasm";

let hasher: IHasher | undefined;

export async function loadFastKeccak(): Promise<void> {
  const { createKeccak } = await import("hash-wasm");
  hasher ??= await createKeccak(256);
}

export function keccak256(data: Uint8Array): Uint8Array {
  return hasher ? hasher.init().update(data).digest("binary") : keccak_256(data);
}
