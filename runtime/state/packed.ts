// A Uint8Array costs over 200 bytes of heap however short it is, and a state holds millions of short
// values and hashes. So those are kept as strings with one byte to a character.
import { toHex } from "../protocol/bytes.js";

export type Packed = string | Uint8Array;

const MAX_PACKED_BYTES = 64;

// V8 spreads a plain array faster than a typed one, so there is one ready for each length.
const CODES = Array.from({ length: MAX_PACKED_BYTES + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

export function packShort(bytes: Uint8Array): string {
  const codes = CODES[bytes.length] ?? [];
  for (let index = 0; index < bytes.length; index++) codes[index] = bytes[index]!;
  return String.fromCharCode.apply(undefined, codes);
}

export function pack(bytes: Uint8Array): Packed {
  return bytes.length > MAX_PACKED_BYTES ? bytes : packShort(bytes);
}

export function unpackInto(target: Uint8Array, offset: number, packed: Packed): void {
  if (typeof packed !== "string") return target.set(packed, offset);
  for (let index = 0; index < packed.length; index++) {
    target[offset + index] = packed.charCodeAt(index);
  }
}

export function unpack(packed: Packed): Uint8Array {
  if (typeof packed !== "string") return packed;
  const bytes = new Uint8Array(packed.length);
  unpackInto(bytes, 0, packed);
  return bytes;
}

const MAX_SHORT_KEY_BYTES = 40;
const DIGITS = Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));

/** `zeros` zero bytes and then `bytes`, in hex. A short key is spared a Buffer and a joined string. */
export function flatHex(bytes: Uint8Array, zeros: number): string {
  if (bytes.length > MAX_SHORT_KEY_BYTES) return "00".repeat(zeros) + toHex(bytes);
  const codes: number[] = [];
  for (let index = -zeros; index < bytes.length; index++) {
    const byte = index < 0 ? 0 : bytes[index]!;
    codes.push(DIGITS[byte >> 4]!, DIGITS[byte & 15]!);
  }
  return String.fromCharCode(...codes);
}
