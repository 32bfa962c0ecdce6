// A Uint8Array costs over 200 bytes of heap however short it is, and a state holds millions of short
// values and hashes. So those are kept as strings with one byte to a character.

export type Packed = string | Uint8Array;

const MAX_PACKED_BYTES = 64;

export function packShort(bytes: Uint8Array): string {
  return String.fromCharCode.apply(undefined, bytes as unknown as number[]);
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
