// Ed25519 with fresh randomness mixed into the secret nonce. Any verifier accepts the signature, and
// no two are alike. The key and the message are mixed in as usual, so poor randomness leaks nothing.
import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, concatBytes, numberToBytesLE } from "@noble/curves/utils.js";
import { sha512 } from "@noble/hashes/sha2.js";
import { randomBytes } from "@noble/hashes/utils.js";

const { BASE, Fn } = ed25519.Point;

// The default table of multiples takes longer to make than a command saves by it.
const WINDOW_BITS = 3;
let isTableChosen = false;

function hashToScalar(...parts: Uint8Array[]): bigint {
  return Fn.create(bytesToNumberLE(sha512(concatBytes(...parts))));
}

export function signHedged(seed: Uint8Array, message: Uint8Array): Uint8Array {
  if (!isTableChosen) BASE.precompute(WINDOW_BITS);
  isTableChosen = true;
  const { prefix, scalar, pointBytes } = ed25519.utils.getExtendedPublicKey(seed);
  const nonce = hashToScalar(randomBytes(32), prefix, message);
  const r = BASE.multiply(nonce).toBytes();
  const s = Fn.create(nonce + hashToScalar(r, pointBytes, message) * scalar);
  return concatBytes(r, numberToBytesLE(s, 32));
}
