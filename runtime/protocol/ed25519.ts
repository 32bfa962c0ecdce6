import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from "node:crypto";
import { type Address, addressToBytes, isAddress } from "./address.js";
import { decompress, hasSmallOrder, satisfiesEquation } from "./edwards.js";
import { PchainError } from "./errors.js";

/** The 32-byte Ed25519 seed of an account, in base64url. */
export type PrivateKey = string;

function importPrivateKey(privateKey: PrivateKey): KeyObject {
  // The value is a secret, so the error does not repeat it.
  if (!isAddress(privateKey)) {
    throw new PchainError("A private key must be 32 bytes: 43 base64url characters.");
  }
  // PKCS #8 is the one form that needs no public key beside the seed.
  const header = Buffer.from("302e020100300506032b657004220420", "hex");
  const key = Buffer.concat([header, addressToBytes(privateKey)]);
  return createPrivateKey({ key, format: "der", type: "pkcs8" });
}

export interface Signer {
  readonly address: Address;
  sign(message: Uint8Array): Uint8Array;
}

/** Importing a key costs several signatures' time, so keep the signer to sign more than once. */
export function createSigner(privateKey: PrivateKey): Signer {
  const key = importPrivateKey(privateKey);
  return {
    address: createPublicKey(key).export({ format: "jwk" }).x!,
    sign: (message) => new Uint8Array(sign(null, message, key)),
  };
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
  const publicKey = addressToBytes(signer);
  const key = { key: { kty: "OKP", crv: "Ed25519", x: signer }, format: "jwk" } as const;
  if (verify(null, message, key, signature)) return true;
  const point = decompress(publicKey);
  if (!point) return undefined;
  // dalek accepts points of small order, which some builds of Node refuse.
  const r = decompress(signature.subarray(0, 32));
  const isDisputed = r !== undefined && (hasSmallOrder(point) || hasSmallOrder(r));
  return isDisputed && satisfiesEquation(publicKey, message, signature);
}
