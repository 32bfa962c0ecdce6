import { parseBase64url } from "#platform/bytes";
import { PchainError } from "./errors.js";
import { quote } from "./text.js";

export { toBase64url, toHex } from "#platform/bytes";

/** V8 keeps arrays up to this size on its own heap, where they are many times cheaper to make. */
const SMALL_ARRAY = 64;

/** The inverse of `toBase64url`. Any other spelling is refused, never repaired. */
export function fromBase64url(text: string): Uint8Array {
  const bytes = parseBase64url(text);
  if (!bytes) {
    throw new PchainError(
      `Expected base64url (letters, digits, "-" and "_", no padding), got ${quote(text)}.`,
    );
  }
  return bytes;
}

/** `text` must be pairs of hexadecimal digits. */
export function fromHex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** A plain Uint8Array of its own, even if `source` is a Buffer. */
export function copyRange(source: Uint8Array, start: number, length: number): Uint8Array {
  if (length > SMALL_ARRAY) return new Uint8Array(source.subarray(start, start + length));
  const copy = new Uint8Array(length);
  for (let index = 0; index < length; index++) copy[index] = source[start + index]!;
  return copy;
}

/** -1, 0 or 1, in the order of a dictionary. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a[index] !== b[index]) return Math.sign(a[index]! - b[index]!);
  }
  return Math.sign(a.length - b.length);
}

const encoder = new TextEncoder();
// A leading U+FEFF is part of a Rust string, so it is kept.
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function toUtf8(text: string): Uint8Array {
  if (text.length > SMALL_ARRAY) return encoder.encode(text);
  const ascii = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return encoder.encode(text);
    ascii[index] = code;
  }
  return ascii;
}

/** The text that `bytes` spell, or undefined if they are not valid UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}
