import { importSeed, verify } from "#platform/ed25519";
import { signHedged } from "../platform/hedged.js";
import type { Signer as PlainSigner } from "../platform/types.js";
import { type Address, addressToBytes } from "./address.js";
import { checkPrivateKey, type PrivateKey } from "./private-key.js";

export type { PrivateKey };

export interface Signer extends PlainSigner {
  /** Unlike `sign`, it never gives the same signature twice. */
  signUniquely(message: Uint8Array): Uint8Array;
}

/** Importing a key costs several signatures' time, so keep the signer to sign more than once. */
export function createSigner(privateKey: PrivateKey): Signer {
  const seed = addressToBytes(checkPrivateKey(privateKey));
  return { ...importSeed(seed), signUniquely: (message) => signHedged(seed, message) };
}

/**
 * Verifies as the network's ed25519-dalek does. Returns undefined if `signer` is not a point of the
 * curve, which the network treats as an error rather than as a wrong signature.
 */
export function verifySignature(
  signer: Address,
  message: Uint8Array,
  signature: Uint8Array,
): boolean | undefined {
  return verify(addressToBytes(signer), message, signature);
}
