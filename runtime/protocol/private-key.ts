import { isAddress } from "./address.js";
import { PchainError } from "./errors.js";

/** The 32-byte Ed25519 seed of an account, in base64url. */
export type PrivateKey = string;

export function checkPrivateKey(privateKey: PrivateKey): PrivateKey {
  if (isAddress(privateKey)) return privateKey;
  // The value is a secret, so the error does not repeat it.
  throw new PchainError("A private key must be 32 bytes: 43 base64url characters.");
}
