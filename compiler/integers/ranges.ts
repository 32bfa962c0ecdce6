// Integer types, native and wide, as ranges of BigInt.
import { Type } from "assemblyscript";
import { WIDE_SIZES, wideName } from "../model/type-names.js";

/** A bool counts, as one bit. A wide integer that may be null does not. */
export function isInteger(type: Type): boolean {
  if (type.isNullableReference) return false;
  return type.isIntegerValue || wideName(type) !== undefined;
}

export function bitsOf(type: Type): number {
  const wide = wideName(type);
  return wide ? 8 * WIDE_SIZES[wide] : type.size;
}

export function isSigned(type: Type): boolean {
  return type.isSignedIntegerValue || wideName(type) === "i128";
}

export function wrapTo(type: Type, value: bigint): bigint {
  return isSigned(type) ? BigInt.asIntN(bitsOf(type), value) : BigInt.asUintN(bitsOf(type), value);
}

export function fits(type: Type, value: bigint): boolean {
  return wrapTo(type, value) === value;
}

/** Whether every value of `from` is one of `to`. */
export function contains(to: Type, from: Type): boolean {
  if (isSigned(from)) return isSigned(to) && bitsOf(to) >= bitsOf(from);
  return bitsOf(to) >= bitsOf(from) + Number(isSigned(to));
}

/** The integer type that literals take where `expected` is expected, if it names one. */
export function hintOf(expected: Type): Type | undefined {
  // Operands of a condition are compiled as if for a bool, which only the whole of it is.
  const isVague = expected === Type.auto || expected === Type.bool;
  return !isVague && isInteger(expected.nonNullableType) ? expected.nonNullableType : undefined;
}
