import { PchainError } from "./errors.js";
import { quote } from "./text.js";

/** V8 keeps arrays up to this size on its own heap, where they are many times cheaper to make. */
const SMALL_ARRAY = 64;

function asBuffer(bytes: Uint8Array): Buffer {
  if (Buffer.isBuffer(bytes)) return bytes;
  // A small array has no ArrayBuffer until it is asked for one, and copying it is cheaper.
  if (bytes.length <= SMALL_ARRAY) return Buffer.from(bytes);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Base64url without padding: how ParallelChain prints addresses, hashes and return values. */
export function toBase64url(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("base64url");
}

/** The inverse of {@link toBase64url}. Any other spelling is refused, never repaired. */
export function fromBase64url(text: string): Uint8Array {
  const bytes = Buffer.from(text, "base64url");
  if (bytes.toString("base64url") !== text) {
    throw new PchainError(
      `Expected base64url (letters, digits, "-" and "_", no padding), got ${quote(text)}.`,
    );
  }
  return new Uint8Array(bytes);
}

export function toHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("hex");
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

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  return Buffer.compare(a, b);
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
