import crypto from "node:crypto";
import { verifyLikeDalek } from "../dalek.js";
import type { Signer } from "../types.js";
import { toBase64url } from "./bytes.js";

// PKCS #8 is the one form that needs no public key beside the seed.
const PKCS8_HEADER = Buffer.from("302e020100300506032b657004220420", "hex");

export function importSeed(seed: Uint8Array): Signer {
  const der = Buffer.concat([PKCS8_HEADER, seed]);
  const key = crypto.createPrivateKey({ key: der, format: "der", type: "pkcs8" });
  return {
    address: crypto.createPublicKey(key).export({ format: "jwk" }).x!,
    sign: (message) => new Uint8Array(crypto.sign(null, message, key)),
  };
}

/** Node is many times faster, but some of its builds refuse points that dalek accepts. */
export function verify(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean | undefined {
  const key = { kty: "OKP", crv: "Ed25519", x: toBase64url(publicKey) };
  const isAccepted = crypto.verify(null, message, { key, format: "jwk" }, signature);
  return isAccepted || verifyLikeDalek(publicKey, message, signature);
}
