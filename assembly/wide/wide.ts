import { Blob, cast, copyAsBytes, copyOf, sameOrBothNull } from "../internal/blob";
import { countOf } from "../internal/intrinsics";
import { fit, fromInteger, isNegative, magnitudeOf } from "./convert";
import { divide, multiply, negate, shift, toText, usedSize } from "./limbs";

/**
 * An integer wider than 64 bits. Values never change. Every operation gives the exact result or
 * fails the call; the operators can be made to wrap around with `wrapping(…)`.
 *
 * Each operator is a method too. Both also take native integers.
 */
// In memory a value is as-bignum's class `B` of the same width, whose sums, differences and
// comparisons are used as they are. Signed values borrow the unsigned class.
export abstract class Wide<T, B> {
  isZero(): bool {
    return !usedSize(this.limbs);
  }

  isNegative(): bool {
    return isNegative<T>(this.limbs);
  }

  @operator("+")
  add(other: WideOperand<T>): T {
    const sum = this.wrappingAdd(other);
    assert(this.gt(sum) == isNegative<T>(changetype<usize>(other)), "Integer overflow");
    return sum;
  }

  @operator("-")
  sub(other: WideOperand<T>): T {
    const difference = this.wrappingSub(other);
    assert(this.lt(difference) == isNegative<T>(changetype<usize>(other)), "Integer overflow");
    return difference;
  }

  @operator("*")
  mul(other: WideOperand<T>): T {
    return fit<T>(multiply(this.magnitude, magnitudeOf<T>(other)), this.signDiffers(other));
  }

  /** Rounds towards zero. */
  @operator("/")
  div(other: WideOperand<T>): T {
    return fit<T>(divide(this.magnitude, magnitudeOf<T>(other), false), this.signDiffers(other));
  }

  /** Has the sign of this value. */
  @operator("%")
  rem(other: WideOperand<T>): T {
    return fit<T>(divide(this.magnitude, magnitudeOf<T>(other), true), this.isNegative());
  }

  /** `this * numerator / denominator`, where only the result has to fit. */
  mulDiv(numerator: WideOperand<T>, denominator: WideOperand<T>): T {
    const product = multiply(this.magnitude, magnitudeOf<T>(numerator));
    const negative = this.signDiffers(numerator) != isNegative<T>(changetype<usize>(denominator));
    return fit<T>(divide(product, magnitudeOf<T>(denominator), false), negative);
  }

  @operator("**")
  pow(exponent: u32): T {
    return this.power(exponent, false);
  }

  /** Rounds down. */
  sqrt(): T {
    assert(!this.isNegative(), "Square root of a negative number");
    if (this.isZero()) return changetype<T>(this);
    // Newton's method falls towards the root from any first guess above it.
    let root = wide<T, B>(wide<T, B>(fromInteger<T, u32>(1)).shl(<i32>usedSize(this.limbs) * 4));
    while (true) {
      const next = wide<T, B>(root.add(this.div(changetype<T>(root)))).shr(1);
      if (!root.gt(next)) return changetype<T>(root);
      root = wide<T, B>(next);
    }
  }

  @operator.prefix("-")
  neg(): T {
    return fit<T>(this.magnitude, !this.isNegative());
  }

  abs(): T {
    return fit<T>(this.magnitude, false);
  }

  /** Bits that leave the type are dropped. */
  @operator("<<")
  shl(bits: u32): T {
    return cast<T>(shift(this.limbs, <i32>min<u32>(bits, 256), countOf<T>()));
  }

  /** Rounds down, also for negative values. */
  @operator(">>")
  shr(bits: u32): T {
    if (this.isNegative()) return wide<T, B>(wide<T, B>(this.not()).shrUnsigned(bits)).not();
    return this.shrUnsigned(bits);
  }

  @operator(">>>")
  private shrUnsigned(bits: u32): T {
    return cast<T>(shift(this.limbs, -(<i32>min<u32>(bits, 256)), countOf<T>()));
  }

  @operator("&")
  and(other: WideOperand<T>): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(this.bignum & changetype<B>(other));
  }

  @operator("|")
  or(other: WideOperand<T>): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(this.bignum | changetype<B>(other));
  }

  @operator("^")
  xor(other: WideOperand<T>): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(this.bignum ^ changetype<B>(other));
  }

  @operator.prefix("~")
  not(): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(~this.bignum);
  }

  @operator("==")
  eq(other: WideOperand<T>): bool {
    return sameOrBothNull(this.limbs, changetype<usize>(other));
  }

  @operator("!=")
  ne(other: WideOperand<T>): bool {
    return !this.eq(other);
  }

  @operator("<")
  lt(other: WideOperand<T>): bool {
    return this.signDiffers(other) ? this.isNegative() : this.bignum < changetype<B>(other);
  }

  @operator(">")
  gt(other: WideOperand<T>): bool {
    return wide<T, B>(other).lt(changetype<T>(this));
  }

  @operator("<=")
  le(other: WideOperand<T>): bool {
    return !this.gt(other);
  }

  @operator(">=")
  ge(other: WideOperand<T>): bool {
    return !this.lt(other);
  }

  /** Fails the call if the value does not fit. */
  toU64(): u64 {
    assert(usedSize(this.limbs) <= 8, "Integer out of range for its type");
    return load<u64>(this.limbs);
  }

  /** Fails the call if the value does not fit. */
  toI64(): i64 {
    const low = load<i64>(this.limbs);
    assert(this.eq(fromInteger<T, i64>(low)), "Integer out of range for its type");
    return low;
  }

  /** Little-endian, as in Borsh. */
  toBytes(): Uint8Array {
    return copyAsBytes(this.limbs);
  }

  toString(radix: i32 = 10): string {
    const digits = toText(this.magnitude, radix);
    return this.isNegative() ? "-" + digits : digits;
  }

  // The compiler calls these for the operators inside `wrapping(…)`.

  private wrappingAdd(other: WideOperand<T>): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(this.bignum + changetype<B>(other));
  }

  private wrappingSub(other: WideOperand<T>): T {
    // @ts-expect-error: as-bignum's operator
    return adopt<T, B>(this.bignum - changetype<B>(other));
  }

  private wrappingMul(other: WideOperand<T>): T {
    return cast<T>(copyOf(multiply(this.limbs, changetype<usize>(other)), countOf<T>()));
  }

  private wrappingDiv(other: WideOperand<T>): T {
    const quotient = divide(this.magnitude, magnitudeOf<T>(other), false);
    return cast<T>(this.signDiffers(other) ? negate(quotient) : quotient);
  }

  private wrappingPow(exponent: u32): T {
    return this.power(exponent, true);
  }

  private wrappingNeg(): T {
    return cast<T>(negate(this.limbs));
  }

  private power(exponent: u32, wraps: bool): T {
    let result = fromInteger<T, u32>(1);
    let base = changetype<T>(this);
    while (true) {
      const factor = wide<T, B>(base);
      if (exponent & 1) result = wraps ? factor.wrappingMul(result) : factor.mul(result);
      if (!(exponent >>= 1)) return result;
      base = wraps ? factor.wrappingMul(base) : factor.mul(base);
    }
  }

  private get limbs(): Blob {
    return changetype<usize>(this);
  }

  private get bignum(): B {
    return changetype<B>(this);
  }

  private get magnitude(): Blob {
    return magnitudeOf<T>(changetype<T>(this));
  }

  private signDiffers(other: WideOperand<T>): bool {
    return this.isNegative() != isNegative<T>(changetype<usize>(other));
  }
}

function wide<T, B>(value: WideOperand<T>): Wide<T, B> {
  return changetype<Wide<T, B>>(value);
}

function adopt<T, B>(result: B): T {
  return cast<T>(changetype<usize>(result));
}
