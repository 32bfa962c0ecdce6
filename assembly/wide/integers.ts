// as-bignum's source is not valid TypeScript. Editors cannot follow this spelling into it.
// @ts-expect-error: see above
import { u128 as Bignum128 } from "~lib/as-bignum/assembly/integer/u128";
// @ts-expect-error: see above
import { u256 as Bignum256 } from "~lib/as-bignum/assembly/integer/u256";
import { filled, fromAny, fromInteger, fromString } from "./convert";
import { Wide } from "./wide";

/** An integer from 0 to 2^128 - 1. */
@final
export class u128 extends Wide<u128, Bignum128> {
  /** From parts of 64 bits, lowest first. */
  constructor(
    public readonly lo: u64 = 0,
    public readonly hi: u64 = 0,
  ) {
    super();
  }

  static get Zero(): u128 {
    return fromInteger<u128, u64>(0);
  }

  static get One(): u128 {
    return fromInteger<u128, u64>(1);
  }

  static get Min(): u128 {
    return u128.Zero;
  }

  static get Max(): u128 {
    return filled<u128>(0xff, 0xff);
  }

  /** From any integer type or a decimal string. Fails the call if the value does not fit. */
  static from<From>(value: From): u128 {
    return fromAny<u128, From>(value);
  }

  /** Takes digits only. A literal is checked and decoded by the build. */
  static fromString(text: string, radix: i32 = 10): u128 {
    return fromString<u128>(text, radix);
  }
}

/** An integer from -2^127 to 2^127 - 1. */
@final
export class i128 extends Wide<i128, Bignum128> {
  /** From parts of 64 bits, lowest first. */
  constructor(
    public readonly lo: u64 = 0,
    public readonly hi: i64 = 0,
  ) {
    super();
  }

  static get Zero(): i128 {
    return fromInteger<i128, u64>(0);
  }

  static get One(): i128 {
    return fromInteger<i128, u64>(1);
  }

  static get Min(): i128 {
    return filled<i128>(0, 0x80);
  }

  static get Max(): i128 {
    return filled<i128>(0xff, 0x7f);
  }

  /** From any integer type or a decimal string. Fails the call if the value does not fit. */
  static from<From>(value: From): i128 {
    return fromAny<i128, From>(value);
  }

  /** Takes digits and a leading minus only. A literal is checked and decoded by the build. */
  static fromString(text: string, radix: i32 = 10): i128 {
    return fromString<i128>(text, radix);
  }
}

/** An integer from 0 to 2^256 - 1. */
@final
export class u256 extends Wide<u256, Bignum256> {
  /** From parts of 64 bits, lowest first. */
  constructor(
    public readonly lo1: u64 = 0,
    public readonly lo2: u64 = 0,
    public readonly hi1: u64 = 0,
    public readonly hi2: u64 = 0,
  ) {
    super();
  }

  static get Zero(): u256 {
    return fromInteger<u256, u64>(0);
  }

  static get One(): u256 {
    return fromInteger<u256, u64>(1);
  }

  static get Min(): u256 {
    return u256.Zero;
  }

  static get Max(): u256 {
    return filled<u256>(0xff, 0xff);
  }

  /** From any integer type or a decimal string. Fails the call if the value does not fit. */
  static from<From>(value: From): u256 {
    return fromAny<u256, From>(value);
  }

  /** Takes digits only. A literal is checked and decoded by the build. */
  static fromString(text: string, radix: i32 = 10): u256 {
    return fromString<u256>(text, radix);
  }
}
