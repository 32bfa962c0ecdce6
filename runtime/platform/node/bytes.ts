/** V8 keeps arrays up to this size on its own heap, with no ArrayBuffer until one is asked for. */
const SMALL_ARRAY = 64;

function asBuffer(bytes: Uint8Array): Buffer {
  if (Buffer.isBuffer(bytes)) return bytes;
  if (bytes.length <= SMALL_ARRAY) return Buffer.from(bytes);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Room to write in, which need not be zeros. Node takes it from a pool, many times faster. */
export function allocate(size: number): Uint8Array {
  return Buffer.allocUnsafe(size);
}

/** Base64url without padding: how ParallelChain prints addresses, hashes and return values. */
export function toBase64url(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("base64url");
}

/** Undefined unless `text` is just what `toBase64url` would write. */
export function parseBase64url(text: string): Uint8Array | undefined {
  const bytes = Buffer.from(text, "base64url");
  return bytes.toString("base64url") === text ? new Uint8Array(bytes) : undefined;
}

export function toHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("hex");
}
