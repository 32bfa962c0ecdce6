// Unsigned arithmetic on blobs of any size, as little-endian limbs of 32 bits. It supplies what
// as-bignum lacks or gets wrong, once for all widths.
import { Blob } from "../internal/blob";
import { alloc, sizeOf } from "../internal/heap";

/** The limb at a byte offset. Those outside the number are zero. */
export function limb(number: Blob, offset: usize): u64 {
  return offset < sizeOf(number) ? load<u32>(number + offset) : 0;
}

/** The size without leading zero limbs. */
export function usedSize(number: Blob): usize {
  let size = sizeOf(number);
  while (size && !load<u32>(number + size - 4)) size -= 4;
  return size;
}

/** The low `size` bytes of `number * 2^bits`, rounded down. `bits` may be negative. */
export function shift(number: Blob, bits: i32, size: usize): Blob {
  const result = alloc(size);
  const skip = <usize>((bits >> 5) << 2);
  for (let offset: usize = 0; offset < size; offset += 4) {
    const pair = (limb(number, offset - skip) << 32) | limb(number, offset - skip - 4);
    store<u32>(result + offset, <u32>((pair << (bits & 31)) >> 32));
  }
  return result;
}

/** Two's complement. */
export function negate(number: Blob): Blob {
  const result = alloc(sizeOf(number));
  addMultiple(result, number, -1);
  return result;
}

/**
 * Adds `factor * addend` to as many limbs at `target` as `addend` has, and returns the carry.
 * A negative factor subtracts, and gives a carry of zero or less. It is below 2^32 in size.
 */
function addMultiple(target: usize, addend: Blob, factor: i64): i64 {
  let carry: i64 = 0;
  for (let offset: usize = 0; offset < sizeOf(addend); offset += 4) {
    const product = <u64>load<u32>(addend + offset) * <u64>abs(factor);
    const low = <i64>(product & 0xffffffff);
    const high = <i64>(product >> 32);
    carry += <i64>load<u32>(target + offset) + (factor < 0 ? -low : low);
    store<u32>(target + offset, <u32>carry);
    carry = (carry >> 32) + (factor < 0 ? -high : high);
  }
  return carry;
}

/** The whole product. */
export function multiply(a: Blob, b: Blob): Blob {
  const product = alloc(sizeOf(a) + sizeOf(b));
  for (let offset: usize = 0, end = usedSize(b); offset < end; offset += 4) {
    const carry = addMultiple(product + offset, a, load<u32>(b + offset));
    store<u32>(product + offset + sizeOf(a), <u32>carry);
  }
  return product;
}

/** Knuth's algorithm D. Gives the quotient in the dividend's size, or the remainder in the divisor's. */
export function divide(dividend: Blob, divisor: Blob, wantsRemainder: bool): Blob {
  const size = usedSize(divisor);
  assert(size, "Division by zero");
  // With the divisor's top bit set, a guess from the top limbs is at most two too large.
  const scale = <i32>clz<u32>(load<u32>(divisor + size - 4));
  const scaled = shift(divisor, scale, size);
  const rest = shift(dividend, scale, sizeOf(dividend) + 4);
  const quotient = alloc(sizeOf(dividend));
  for (let offset = <isize>(usedSize(dividend) - size); offset >= 0; offset -= 4) {
    const window = rest + offset;
    const guess = load<u64>(window + size - 4) / load<u32>(scaled + size - 4);
    let digit = <i64>min<u64>(guess, 0xffffffff);
    let excess = <i64>load<u32>(window + size) + addMultiple(window, scaled, -digit);
    for (; excess < 0; digit--) excess += addMultiple(window, scaled, 1);
    store<u32>(window + size, 0);
    store<u32>(quotient + offset, <u32>digit);
  }
  return wantsRemainder ? shift(rest, -scale, sizeOf(divisor)) : quotient;
}

export function toText(magnitude: Blob, radix: i32): string {
  assert(<u32>radix - 2 <= 34, "toString() radix argument must be between 2 and 36");
  const rest = shift(magnitude, 0, sizeOf(magnitude));
  let text = "";
  do {
    let carry: u64 = 0;
    for (let offset = usedSize(rest); offset;) {
      offset -= 4;
      carry = (carry << 32) | load<u32>(rest + offset);
      store<u32>(rest + offset, <u32>(carry / radix));
      carry %= radix;
    }
    text = carry.toString(radix) + text;
  } while (usedSize(rest));
  return text;
}

/** Reads the digits from `start` on into `size` bytes. Anything else, or too much, fails the call. */
export function fromText(text: string, start: i32, radix: i32, size: usize): Blob {
  assert(<u32>radix - 2 <= 34, "fromString() radix argument must be between 2 and 36");
  assert(start < text.length, `"${text}" is not a number`);
  let number = alloc(size);
  for (let index = start; index < text.length; index++) {
    const character = <u32>text.charCodeAt(index);
    const letter = (character | 0x20) - 0x61;
    const digit = character - 0x30 < 10 ? character - 0x30 : letter < 26 ? letter + 10 : 36;
    assert(digit < <u32>radix, `"${text}" is not a number of this type`);
    const next = alloc(size);
    store<u32>(next, digit);
    assert(!addMultiple(next, number, radix), `"${text}" is too large for its type`);
    number = next;
  }
  return number;
}
