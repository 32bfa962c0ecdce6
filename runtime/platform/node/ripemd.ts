import crypto from "node:crypto";

export function ripemd160(data: Uint8Array): Uint8Array {
  return crypto.createHash("ripemd160").update(data).digest();
}
