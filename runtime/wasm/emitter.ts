import { toUtf8 } from "../protocol/bytes.js";

export function unsignedLeb(value: number): number[] {
  const bytes = [];
  for (; value >= 0x80; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) | 0x80);
  bytes.push(value);
  return bytes;
}

/** Signed LEB128 of a number that is not negative. */
export function signedLeb(value: number): number[] {
  const bytes = unsignedLeb(value);
  if (bytes.at(-1)! >= 0x40) bytes.push(bytes.pop()! | 0x80, 0);
  return bytes;
}

export function nameBytes(name: string): number[] {
  const bytes = toUtf8(name);
  return [...unsignedLeb(bytes.length), ...bytes];
}

/** Builds a wasm binary front to back. */
export class Emitter {
  length = 0;
  private buffer = new Uint8Array(4096);

  write(bytes: ArrayLike<number>): void {
    if (this.length + bytes.length > this.buffer.length) {
      const larger = new Uint8Array(2 * (this.length + bytes.length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Writes a size and then the contents. The size has a fixed width, so offsets never move. */
  sized(writeContents: () => void): void {
    this.write([0, 0, 0, 0, 0]);
    const start = this.length;
    writeContents();
    const size = this.length - start;
    for (let index = 0; index < 5; index++) {
      this.buffer[start - 5 + index] = ((size >>> (7 * index)) & 0x7f) | (index < 4 ? 0x80 : 0);
    }
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }
}
