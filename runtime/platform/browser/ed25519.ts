import { ed25519 } from "@noble/curves/ed25519.js";
import type { Signer } from "../types.js";
import { toBase64url } from "./bytes.js";

export { verifyLikeDalek as verify } from "../dalek.js";

export function importSeed(seed: Uint8Array): Signer {
  return {
    address: toBase64url(ed25519.getPublicKey(seed)),
    sign: (message) => ed25519.sign(message, seed),
  };
}
