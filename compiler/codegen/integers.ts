// Integer types as ranges of BigInt, for working out constants exactly.
import * as asc from "assemblyscript";
import { ExpressionRunnerFlags, LiteralKind, NodeKind, Token } from "assemblyscript";
import type {
  Expression,
  ExpressionRef,
  Module,
  Type,
  UnaryPrefixExpression,
} from "assemblyscript";
import { WIDE_SIZES, wideName } from "../model/shapes.js";
import { unparenthesized } from "./core.js";

export function bitsOf(type: Type): number {
  const wide = wideName(type);
  return wide ? 8 * WIDE_SIZES[wide] : type.size;
}

export function wrapTo(type: Type, value: bigint): bigint {
  const signed = type.isSignedIntegerValue || wideName(type) === "i128";
  return signed ? BigInt.asIntN(bitsOf(type), value) : BigInt.asUintN(bitsOf(type), value);
}

export function fits(type: Type, value: bigint): boolean {
  return wrapTo(type, value) === value;
}

/** Whether every value of the native integer type `from` is one of `to`. */
export function contains(to: Type, from: Type): boolean {
  if (from.isSignedIntegerValue) return to.isSignedIntegerValue && to.size >= from.size;
  return to.size >= from.size + Number(to.isSignedIntegerValue);
}

/** The value of a native integer expression, if the build can know it. */
export function constantOf(module: Module, expr: ExpressionRef, type: Type): bigint | undefined {
  const known = module.runExpression(expr, ExpressionRunnerFlags.PreserveSideeffects);
  if (!known) return undefined;
  if (type.size < 64) return wrapTo(type, BigInt(asc.getConstValueI32(known)));
  const low = BigInt(asc.getConstValueI64Low(known) >>> 0);
  return wrapTo(type, (BigInt(asc.getConstValueI64High(known)) << 32n) | low);
}

export function makeConstant(module: Module, value: bigint, type: Type): ExpressionRef {
  const word = (shift: bigint): number => Number(BigInt.asIntN(32, value >> shift));
  return type.size < 64 ? module.i32(word(0n)) : module.i64(word(0n), word(32n));
}

/** An integer literal and its sign, read from the source: AssemblyScript keeps only 64 bits of it. */
export function literalValue(node: Expression): bigint | undefined {
  const inner = unparenthesized(node);
  if (inner.kind === NodeKind.UnaryPrefix) {
    const { operator, operand } = inner as UnaryPrefixExpression;
    const isLiteral = operator === Token.Minus && operand.isLiteralKind(LiteralKind.Integer);
    const magnitude = isLiteral ? literalValue(operand) : undefined;
    return magnitude === undefined ? undefined : -magnitude;
  }
  if (!inner.isLiteralKind(LiteralKind.Integer)) return undefined;
  const text = inner.range.toString().replaceAll("_", "");
  // A literal that the compiler made up has another expression's text.
  return /^(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)$/i.test(text) ? BigInt(text) : undefined;
}
