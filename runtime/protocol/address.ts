import { fromBase64url } from "./bytes.js";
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

// The same few accounts appear in transaction after transaction.
const MAX_REMEMBERED = 4096;
const decoded = new Map<Address, Uint8Array>();

export function addressToBytes(address: Address): Uint8Array {
  let bytes = decoded.get(address);
  if (!bytes) {
    bytes = fromBase64url(checkAddress(address, "The account"));
    if (decoded.size === MAX_REMEMBERED) decoded.clear();
    decoded.set(address, bytes);
  }
  return new Uint8Array(bytes);
}
