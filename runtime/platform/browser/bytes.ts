export { bytesToHex as toHex } from "@noble/hashes/utils.js";

export function allocate(size: number): Uint8Array {
  return new Uint8Array(size);
}

export function toBase64url(bytes: Uint8Array): string {
  let binary = "";
  for (const byte of bytes) binary += String.fromCharCode(byte);
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function parseBase64url(text: string): Uint8Array | undefined {
  if (/[^\w-]/.test(text) || text.length % 4 === 1) return undefined;
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  // `atob` overlooks spare bits in the last character.
  return toBase64url(bytes) === text ? bytes : undefined;
}
