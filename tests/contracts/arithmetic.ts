/* eslint-disable no-useless-assignment -- the value of each assignment is what is tested */
import { i128, u128, u256, wrapping } from "pchain-as/assembly";

// The operations are numbered as in tests/sdk/arithmetic.test.ts.
function apply<T>(operation: u8, a: T, b: T): T {
  let x = a;
  switch (operation) {
    case 0:
      return a + b;
    case 1:
      return a - b;
    case 2:
      return a * b;
    case 3:
      return a / b;
    case 4:
      return a % b;
    case 5:
      return -a;
    case 6:
      return ++x;
    case 7:
      return --x;
    case 8:
      x++;
      return x;
    case 9:
      return x--;
    case 10:
      return (x += b);
    case 11:
      return (x -= b);
    case 12:
      return (x *= b);
    case 13:
      return (x /= b);
    case 14:
      return wrapping(a + b);
    case 15:
      return wrapping(a - b);
    case 16:
      return wrapping(a * b);
    case 17:
      return wrapping(a / b);
    case 18:
      return wrapping(-a);
    case 19:
      return a & b;
    case 20:
      return a | b;
    case 21:
      return a ^ b;
    default:
      return ~a;
  }
}

function power<T, E>(wraps: bool, base: T, exponent: E): T {
  return wraps ? wrapping(base ** exponent) : base ** exponent;
}

@contract
export class Arithmetic {
  @view
  u8(operation: u8, a: u8, b: u8): u8 {
    return apply<u8>(operation, a, b);
  }

  @view
  u8_power(wraps: bool, base: u8, exponent: u8): u8 {
    return power(wraps, base, exponent);
  }

  @view
  i8(operation: u8, a: i8, b: i8): i8 {
    return apply<i8>(operation, a, b);
  }

  @view
  i8_power(wraps: bool, base: i8, exponent: i8): i8 {
    return power(wraps, base, exponent);
  }

  @view
  u16(operation: u8, a: u16, b: u16): u16 {
    return apply<u16>(operation, a, b);
  }

  @view
  u16_power(wraps: bool, base: u16, exponent: u16): u16 {
    return power(wraps, base, exponent);
  }

  @view
  i16(operation: u8, a: i16, b: i16): i16 {
    return apply<i16>(operation, a, b);
  }

  @view
  i16_power(wraps: bool, base: i16, exponent: i16): i16 {
    return power(wraps, base, exponent);
  }

  @view
  u32(operation: u8, a: u32, b: u32): u32 {
    return apply<u32>(operation, a, b);
  }

  @view
  u32_power(wraps: bool, base: u32, exponent: u32): u32 {
    return power(wraps, base, exponent);
  }

  @view
  i32(operation: u8, a: i32, b: i32): i32 {
    return apply<i32>(operation, a, b);
  }

  @view
  i32_power(wraps: bool, base: i32, exponent: i32): i32 {
    return power(wraps, base, exponent);
  }

  @view
  u64(operation: u8, a: u64, b: u64): u64 {
    return apply<u64>(operation, a, b);
  }

  @view
  u64_power(wraps: bool, base: u64, exponent: u64): u64 {
    return power(wraps, base, exponent);
  }

  @view
  i64(operation: u8, a: i64, b: i64): i64 {
    return apply<i64>(operation, a, b);
  }

  @view
  i64_power(wraps: bool, base: i64, exponent: i64): i64 {
    return power(wraps, base, exponent);
  }

  @view
  u128(operation: u8, a: u128, b: u128): u128 {
    return apply<u128>(operation, a, b);
  }

  @view
  u128_power(wraps: bool, base: u128, exponent: u32): u128 {
    return power(wraps, base, exponent);
  }

  @view
  i128(operation: u8, a: i128, b: i128): i128 {
    return apply<i128>(operation, a, b);
  }

  @view
  i128_power(wraps: bool, base: i128, exponent: u32): i128 {
    return power(wraps, base, exponent);
  }

  @view
  u256(operation: u8, a: u256, b: u256): u256 {
    return apply<u256>(operation, a, b);
  }

  @view
  u256_power(wraps: bool, base: u256, exponent: u32): u256 {
    return power(wraps, base, exponent);
  }
}
