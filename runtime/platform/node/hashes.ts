import crypto from "node:crypto";

// Several times faster on short input, but new in Node 20.12.
const hasOneShot = typeof crypto.hash === "function";

export function sha256(data: Uint8Array): Uint8Array {
  return hasOneShot
    ? crypto.hash("sha256", data, "buffer")
    : crypto.createHash("sha256").update(data).digest();
}

/** SHA-256 in base64url. */
export function hashOf(data: Uint8Array): string {
  if (hasOneShot) return crypto.hash("sha256", data, "base64url");
  return crypto.createHash("sha256").update(data).digest("base64url");
}
