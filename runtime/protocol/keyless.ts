// What stands for a signature where a development node lets any address be acted as: a digest of
// the transaction, some randomness, and bytes with which no Ed25519 signature ends. No network
// takes it, and no two transactions share one, so their hashes differ too.
import type { Address } from "./address.js";
import { compareBytes, concatBytes } from "./bytes.js";
import type { Signer } from "./ed25519.js";
import { hashOf, sha256 } from "./hash.js";
import { type Protocol, signedMessage, type Transaction } from "./transaction.js";

const DIGEST_BYTES = 32;
const SALT_BYTES = 16;
const ENDING = new Uint8Array(16).fill(0xff);

function keylessSignature(
  message: Uint8Array,
  salt: Uint8Array = crypto.getRandomValues(new Uint8Array(SALT_BYTES)),
): Uint8Array {
  return concatBytes([sha256(concatBytes([salt, message])), salt, ENDING]);
}

export function isKeyless(transaction: Transaction, protocol: Protocol): boolean {
  const { signature, hash } = transaction;
  const salt = signature.subarray(DIGEST_BYTES, DIGEST_BYTES + SALT_BYTES);
  const expected = keylessSignature(signedMessage(transaction, protocol), salt);
  return compareBytes(signature, expected) === 0 && hash === hashOf(signature);
}

export function keylessSigner(address: Address): Signer & { isKeyless: true } {
  const sign = (message: Uint8Array): Uint8Array => keylessSignature(message);
  return { address, sign, signUniquely: sign, isKeyless: true };
}
