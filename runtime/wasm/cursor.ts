import { fromUtf8 } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";

/** Bytes that are not WebAssembly as the network's wasmer 2.3 reads it. */
export class WasmError extends PchainError {
  static override readonly name: string = "WasmError";
}

const MAX_NAME_BYTES = 100_000;

/** Reads the numbers, names and lists of a wasm binary, within `end`. */
export class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    public offset = 0,
    readonly end = bytes.length,
  ) {}

  get isDone(): boolean {
    return this.offset >= this.end;
  }

  fail(problem: string): never {
    throw new WasmError(`The wasm has ${problem} near byte ${this.offset}.`);
  }

  /** Moves on by `size` bytes and returns where they start. */
  skip(size: number): number {
    if (size > this.end - this.offset) this.fail("an unexpected end");
    return (this.offset += size) - size;
  }

  byte(): number {
    return this.bytes[this.skip(1)]!;
  }

  u32(): number {
    let value = 0;
    for (let scale = 1; scale <= 2 ** 28; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80 && value <= 0xffff_ffff) return value;
    }
    return this.fail("a number that is too long");
  }

  /** Skips a signed LEB128 number of up to 64 bits. */
  skipSigned(): void {
    for (let length = 0; length < 10; length++) if (this.byte() < 0x80) return;
    this.fail("a number that is too long");
  }

  /** The part that a length prefix announces. */
  sized(): Cursor {
    const start = this.skip(this.u32());
    return new Cursor(this.bytes, start, this.offset);
  }

  name(): string {
    const { offset, end } = this.sized();
    if (end - offset > MAX_NAME_BYTES) this.fail(`a name of over ${MAX_NAME_BYTES} bytes`);
    return fromUtf8(this.bytes.subarray(offset, end)) ?? this.fail("a name that is not UTF-8");
  }

  list<T>(read: (index: number) => T): T[] {
    const count = this.u32();
    if (count > this.end - this.offset) this.fail("a list longer than its section");
    const items: T[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }
}
