// Strict Borsh (https://borsh.io): every value has exactly one encoding, and no other is read.
import { allocate } from "#platform/bytes";
import { copyRange, fromUtf8, toUtf8 } from "./bytes.js";
import { DecodeError, PchainError } from "./errors.js";
import { quote } from "./text.js";

export class BorshReader {
  private offset = 0;

  constructor(private readonly input: Uint8Array) {}

  get remaining(): number {
    return this.input.length - this.offset;
  }

  private advance(size: number): number {
    if (size > this.remaining) {
      throw new DecodeError(
        `The data ends early: ${size} bytes are needed at offset ${this.offset}, and ${this.remaining} are left.`,
      );
    }
    return (this.offset += size) - size;
  }

  // A DataView would make V8 give a small array an ArrayBuffer, which costs more than all the reads.
  private u32At(start: number): number {
    const { input } = this;
    return (
      input[start]! +
      (input[start + 1]! << 8) +
      (input[start + 2]! << 16) +
      input[start + 3]! * 2 ** 24
    );
  }

  u8(): number {
    return this.input[this.advance(1)]!;
  }

  u32(): number {
    return this.u32At(this.advance(4));
  }

  u64(): bigint {
    const start = this.advance(8);
    return BigInt(this.u32At(start)) | (BigInt(this.u32At(start + 4)) << 32n);
  }

  /** An integer of any width, `size` bytes long. */
  integer(size: number, signed: boolean): bigint {
    const start = this.advance(size);
    let value = 0n;
    for (let index = size - 1; index >= 0; index--) {
      value = (value << 8n) | BigInt(this.input[start + index]!);
    }
    return signed ? BigInt.asIntN(size * 8, value) : value;
  }

  /** The variant byte of an enum with `count` variants. */
  variant(count: number, what: string): number {
    const tag = this.u8();
    if (tag < count) return tag;
    throw new DecodeError(
      `The byte of ${what} at offset ${this.offset - 1} is ${tag}; it must be below ${count}.`,
    );
  }

  bool(): boolean {
    return this.variant(2, "a bool") === 1;
  }

  fixedBytes(size: number): Uint8Array {
    const start = this.advance(size);
    return copyRange(this.input, start, size);
  }

  bytes(): Uint8Array {
    return this.fixedBytes(this.u32());
  }

  string(): string {
    const start = this.offset;
    const text = fromUtf8(this.bytes());
    if (text === undefined) throw new DecodeError(`The string at offset ${start} is not UTF-8.`);
    return text;
  }

  option<T>(read: () => T): T | undefined {
    return this.variant(2, "an Option") === 1 ? read() : undefined;
  }

  array<T>(read: () => T): T[] {
    const count = this.u32();
    // Every item takes at least a byte, so a false count is refused before it costs memory.
    if (count > this.remaining) {
      throw new DecodeError(`A list claims ${count} items, but ${this.remaining} bytes are left.`);
    }
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }
}

// Splitting a bigint by arithmetic would make three more of them.
const U64_VIEW = new DataView(new ArrayBuffer(8));

export class BorshWriter {
  private buffer = allocate(256);
  private length = 0;

  /** How many bytes have been written. */
  get size(): number {
    return this.length;
  }

  private reserve(size: number): number {
    if (this.length + size > this.buffer.length) {
      const larger = allocate(2 * (this.length + size));
      larger.set(this.buffer.subarray(0, this.length));
      this.buffer = larger;
    }
    return (this.length += size) - size;
  }

  private putU32(value: number): void {
    const offset = this.reserve(4);
    for (let index = 0; index < 4; index++) this.buffer[offset + index] = value >>> (8 * index);
  }

  u8(value: number): void {
    checkRange(value, 0, 0xff, "a u8");
    const offset = this.reserve(1);
    this.buffer[offset] = value;
  }

  u32(value: number): void {
    checkRange(value, 0, 0xffff_ffff, "a u32");
    this.putU32(value);
  }

  u64(value: bigint): void {
    checkRange(value, 0n, 0xffff_ffff_ffff_ffffn, "a u64");
    U64_VIEW.setBigUint64(0, value, true);
    this.putU32(U64_VIEW.getUint32(0, true));
    this.putU32(U64_VIEW.getUint32(4, true));
  }

  /** An integer of any width, `size` bytes long. */
  integer(value: bigint, size: number, signed: boolean): void {
    const bits = size * 8;
    const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
    checkRange(value, signed ? -max - 1n : 0n, max, `${signed ? "an i" : "a u"}${bits}`);
    for (let shift = 0; shift < bits; shift += 8) this.u8(Number((value >> BigInt(shift)) & 0xffn));
  }

  bool(value: boolean): void {
    this.u8(value ? 1 : 0);
  }

  fixedBytes(bytes: Uint8Array): void {
    const offset = this.reserve(bytes.length);
    this.buffer.set(bytes, offset);
  }

  bytes(bytes: Uint8Array): void {
    this.u32(bytes.length);
    this.fixedBytes(bytes);
  }

  string(text: string): void {
    this.bytes(toUtf8(text));
  }

  option<T>(value: T | undefined, write: (value: T) => void): void {
    this.bool(value !== undefined);
    if (value !== undefined) write(value);
  }

  array<T>(items: readonly T[], write: (item: T) => void): void {
    this.u32(items.length);
    for (const item of items) write(item);
  }

  /** Starts again, and lends what was written until the next write. A copy costs more than a hash. */
  drain(): Uint8Array {
    const written = this.buffer.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  finish(): Uint8Array {
    return copyRange(this.buffer, 0, this.length);
  }
}

function checkRange<T extends number | bigint>(value: T, min: T, max: T, what: string): void {
  const isWhole = typeof min === "bigint" ? typeof value === "bigint" : Number.isInteger(value);
  if (isWhole && value >= min && value <= max) return;
  const kind = typeof min === "bigint" ? "a bigint" : "a whole number";
  throw new PchainError(`Expected ${what} (${kind} from ${min} to ${max}), got ${quote(value)}.`);
}

/** Runs `read` over `bytes`, all of which it must use. */
export function decode<T>(bytes: Uint8Array, read: (reader: BorshReader) => T): T {
  const reader = new BorshReader(bytes);
  const value = read(reader);
  if (reader.remaining > 0) {
    throw new DecodeError(`The value is followed by ${reader.remaining} unexpected bytes.`);
  }
  return value;
}

export function encode(write: (writer: BorshWriter) => void): Uint8Array {
  const writer = new BorshWriter();
  write(writer);
  return writer.finish();
}
