import { compareBytes } from "../protocol/bytes.js";

const BLANK = new Uint8Array(4096);

/** A new instance's memory. It is mostly zeros, which are quicker to fill in than to copy. */
export class MemoryImage {
  readonly size: number;
  private readonly pieces: { offset: number; bytes: Uint8Array }[] = [];

  constructor(memory: Uint8Array) {
    this.size = memory.length;
    for (let offset = 0; offset < memory.length; offset += BLANK.length) {
      const piece = memory.subarray(offset, offset + BLANK.length);
      if (compareBytes(piece, BLANK) !== 0) this.pieces.push({ offset, bytes: piece.slice() });
    }
  }

  copyTo(memory: Uint8Array): void {
    memory.fill(0);
    for (const { offset, bytes } of this.pieces) memory.set(bytes, offset);
  }
}
