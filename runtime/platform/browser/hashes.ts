import { toBase64url } from "./bytes.js";
import { sha256 } from "./sha256.js";

export { sha256 };

export function hashOf(data: Uint8Array): string {
  return toBase64url(sha256(data));
}
