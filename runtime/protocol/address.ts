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
const SIX_BITS = Uint8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

/** Every block decodes a dozen addresses and hashes, and a general decoder takes five times as long. */
export function addressToBytes(address: Address): Uint8Array {
  checkAddress(address, "The account");
  const bytes = new Uint8Array(32);
  for (let index = 0; index < 32; index++) {
    const [at, used] = [Math.floor((index * 4) / 3), 2 * (index % 3)];
    const pair = (SIX_BITS[address.charCodeAt(at)]! << 6) | SIX_BITS[address.charCodeAt(at + 1)]!;
    bytes[index] = pair >> (4 - used);
  }
  return bytes;
}
