// The originals' checks of an offset overflow, which opens memory outside the buffer.
import { readAt, writeAt } from "pchain-as/assembly/internal/data-view";

export class DataView {
  constructor(
    buffer: ArrayBuffer,
    byteOffset: i32 = 0,
    byteLength: i32 = buffer.byteLength - byteOffset,
  ) {
    const size = <u32>buffer.byteLength;
    assert(<u32>byteOffset <= size && <u32>byteLength <= size - byteOffset, E_INVALIDLENGTH);
    this.buffer = buffer;
    this.dataStart = changetype<usize>(buffer) + byteOffset;
    this.byteLength = byteLength;
  }

  getInt16(byteOffset: i32, littleEndian: bool = false): i16 {
    return readAt<i16>(this, byteOffset, littleEndian);
  }

  setInt16(byteOffset: i32, value: i16, littleEndian: bool = false): void {
    writeAt<i16>(this, byteOffset, value, littleEndian);
  }

  getUint16(byteOffset: i32, littleEndian: bool = false): u16 {
    return readAt<u16>(this, byteOffset, littleEndian);
  }

  setUint16(byteOffset: i32, value: u16, littleEndian: bool = false): void {
    writeAt<u16>(this, byteOffset, value, littleEndian);
  }

  getInt32(byteOffset: i32, littleEndian: bool = false): i32 {
    return readAt<i32>(this, byteOffset, littleEndian);
  }

  setInt32(byteOffset: i32, value: i32, littleEndian: bool = false): void {
    writeAt<i32>(this, byteOffset, value, littleEndian);
  }

  getUint32(byteOffset: i32, littleEndian: bool = false): u32 {
    return readAt<u32>(this, byteOffset, littleEndian);
  }

  setUint32(byteOffset: i32, value: u32, littleEndian: bool = false): void {
    writeAt<u32>(this, byteOffset, value, littleEndian);
  }

  getInt64(byteOffset: i32, littleEndian: bool = false): i64 {
    return readAt<i64>(this, byteOffset, littleEndian);
  }

  setInt64(byteOffset: i32, value: i64, littleEndian: bool = false): void {
    writeAt<i64>(this, byteOffset, value, littleEndian);
  }

  getUint64(byteOffset: i32, littleEndian: bool = false): u64 {
    return readAt<u64>(this, byteOffset, littleEndian);
  }

  setUint64(byteOffset: i32, value: u64, littleEndian: bool = false): void {
    writeAt<u64>(this, byteOffset, value, littleEndian);
  }
}
