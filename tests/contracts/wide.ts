import { i128, u128, u256 } from "pchain-as/assembly";

function order<T>(a: T, b: T): bool[] {
  return [a < b, a <= b, a > b, a >= b, a == b, a != b, a.isZero(), a.isNegative()];
}

// The operations are numbered as in tests/sdk/wide.test.ts.
function apply<T>(operation: u8, a: T, b: T, c: T, bits: u32): T {
  switch (operation) {
    case 0:
      return a.mulDiv(b, c);
    case 1:
      return a.sqrt();
    case 2:
      return a << bits;
    case 3:
      return a >> bits;
    case 4:
      return a >>> bits;
    default:
      return a.abs();
  }
}

@contract
export class Wide {
  @view
  u128(operation: u8, a: u128, b: u128, c: u128, bits: u32): u128 {
    return apply<u128>(operation, a, b, c, bits);
  }

  @view
  u128_order(a: u128, b: u128): bool[] {
    return order<u128>(a, b);
  }

  @view
  u128_text(a: u128, radix: i32): string {
    return a.toString(radix);
  }

  @view
  u128_parse(text: string, radix: i32): u128 {
    return u128.fromString(text, radix);
  }

  @view
  u128_from(source: u8, a: i64, b: u64, c: i128, d: u256): u128 {
    if (source < 2) return source ? u128.from(b) : u128.from(a);
    return source == 2 ? u128.from(c) : u128.from(d);
  }

  @view
  u128_narrow(signed: bool, a: u128): string {
    return signed ? a.toI64().toString() : a.toU64().toString();
  }

  @view
  u128_constants(): u128[] {
    return [u128.Zero, u128.One, u128.Min, u128.Max, new u128(1, 2)];
  }

  @view
  i128(operation: u8, a: i128, b: i128, c: i128, bits: u32): i128 {
    return apply<i128>(operation, a, b, c, bits);
  }

  @view
  i128_order(a: i128, b: i128): bool[] {
    return order<i128>(a, b);
  }

  @view
  i128_text(a: i128, radix: i32): string {
    return a.toString(radix);
  }

  @view
  i128_parse(text: string, radix: i32): i128 {
    return i128.fromString(text, radix);
  }

  @view
  i128_from(source: u8, a: i64, b: u64, c: i128, d: u256): i128 {
    if (source < 2) return source ? i128.from(b) : i128.from(a);
    return source == 2 ? i128.from(c) : i128.from(d);
  }

  @view
  i128_narrow(signed: bool, a: i128): string {
    return signed ? a.toI64().toString() : a.toU64().toString();
  }

  @view
  i128_constants(): i128[] {
    return [i128.Zero, i128.One, i128.Min, i128.Max, new i128(1, 2)];
  }

  @view
  u256(operation: u8, a: u256, b: u256, c: u256, bits: u32): u256 {
    return apply<u256>(operation, a, b, c, bits);
  }

  @view
  u256_order(a: u256, b: u256): bool[] {
    return order<u256>(a, b);
  }

  @view
  u256_text(a: u256, radix: i32): string {
    return a.toString(radix);
  }

  @view
  u256_parse(text: string, radix: i32): u256 {
    return u256.fromString(text, radix);
  }

  @view
  u256_from(source: u8, a: i64, b: u64, c: i128, d: u256): u256 {
    if (source < 2) return source ? u256.from(b) : u256.from(a);
    return source == 2 ? u256.from(c) : u256.from(d);
  }

  @view
  u256_narrow(signed: bool, a: u256): string {
    return signed ? a.toI64().toString() : a.toU64().toString();
  }

  @view
  u256_constants(): u256[] {
    return [u256.Zero, u256.One, u256.Min, u256.Max, new u256(1, 2)];
  }

  @view
  literals(): string[] {
    const supply: u128 = 5000000000000000000000000000;
    return [
      `${(supply * 95) / 100}`,
      `${u128.from(3) / u128.fromString("9223372036854775808")}`,
      `${u128.from(19) % 2}`,
      `${u256.One >> 64}`,
      `${i128.from("-170141183460469231731687303715884105728")}`,
      `${u128.from(18446744073709551616)}`,
    ];
  }

  @view
  widen(a: u128, b: i64): u128 {
    return a + b;
  }
}
