import { BLOOM_BYTES } from "./block.js";
import { sha256 } from "./hash.js";

/** Each topic sets three bits, picked by the first three pairs of bytes of its SHA-256. */
export function bloomOf(topics: Uint8Array[]): Uint8Array {
  const bloom = new Uint8Array(BLOOM_BYTES);
  for (const topic of topics) {
    const hash = sha256(topic);
    for (const at of [0, 2, 4]) {
      const bit = (hash[at]! * 256 + hash[at + 1]!) % (BLOOM_BYTES * 8);
      bloom[BLOOM_BYTES - 1 - (bit >> 3)]! |= 1 << (bit & 7);
    }
  }
  return bloom;
}

/** False if `bloom` is certain not to hold all the topics that `part` was made of. */
export function mayHold(bloom: Uint8Array, part: Uint8Array): boolean {
  return part.every((bits, at) => (bloom[at]! & bits) === bits);
}
