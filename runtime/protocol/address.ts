import { PchainError } from "./errors.js";
import { quote } from "./text.js";

/** An account's 32 bytes in base64url. Being text, addresses compare with `===` and key a Map. */
export type Address = string;

// The last character carries four bits; the other two must be zero.
const THIRTY_TWO_BYTES = /^[\w-]{42}[AEIMQUYcgkosw048]$/;

export function isAddress(value: unknown): value is Address {
  return typeof value === "string" && THIRTY_TWO_BYTES.test(value);
}

/** Returns `value` if it is an address. `what` names it in the error. */
export function checkAddress(value: unknown, what: string): Address {
  if (isAddress(value)) return value;
  throw new PchainError(
    `${what} must be an address (43 base64url characters), got ${quote(value)}.`,
  );
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const SIX_BITS = Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

/** Negative for a character that is not in the alphabet. */
const sixBits = (text: string, index: number): number => SIX_BITS[text.charCodeAt(index)] ?? -1;

/** Every block decodes a dozen addresses and hashes, and a general decoder takes five times as long. */
export function addressToBytes(address: Address): Uint8Array {
  if (typeof address !== "string" || address.length !== 43) checkAddress(address, "The account");
  const bytes = new Uint8Array(32);
  for (let at = 0, end = 0; at < 43; at += 4) {
    const isLast = at === 40;
    const group =
      (sixBits(address, at) << 18) |
      (sixBits(address, at + 1) << 12) |
      (sixBits(address, at + 2) << 6) |
      (isLast ? 0 : sixBits(address, at + 3));
    if (group < 0 || (isLast && group & 0xff)) checkAddress(address, "The account");
    bytes[end++] = group >> 16;
    bytes[end++] = group >> 8;
    if (!isLast) bytes[end++] = group;
  }
  return bytes;
}
