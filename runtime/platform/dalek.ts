// Ed25519 verification with the verdicts of ed25519-dalek, which the network uses. Libraries differ
// on points of small order and unreduced encodings, and neither mode of @noble/curves' own `verify`
// is dalek's, so the equation is checked here with its points.
import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, equalBytes } from "@noble/curves/utils.js";
import { sha512 } from "@noble/hashes/sha2.js";

const { Point } = ed25519;

/** Like dalek, this accepts a `y` that is not reduced, and a sign on an `x` of zero. */
function decompress(bytes: Uint8Array): InstanceType<typeof Point> | undefined {
  try {
    return Point.fromBytes(bytes, true);
  } catch {
    return undefined;
  }
}

/**
 * Checks `R = sB - hA` without the cofactor, comparing R in its canonical encoding. Undefined if
 * the key is not a point of the curve.
 */
export function verifyLikeDalek(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean | undefined {
  const key = decompress(publicKey);
  if (!key) return undefined;
  const r = signature.subarray(0, 32);
  const s = bytesToNumberLE(signature.subarray(32));
  if (s >= Point.Fn.ORDER) return false;
  const digest = sha512.create().update(r).update(publicKey).update(message).digest();
  const h = bytesToNumberLE(digest) % Point.Fn.ORDER;
  return equalBytes(Point.BASE.multiplyUnsafe(s).subtract(key.multiplyUnsafe(h)).toBytes(), r);
}
