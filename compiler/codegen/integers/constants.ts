// Native integers between BigInt and binaryen.
import * as asc from "assemblyscript";
import { ExpressionRunnerFlags } from "assemblyscript";
import type { ExpressionRef, Module, Type } from "assemblyscript";
import { wrapTo } from "../../integers/ranges.js";

/** The value of a native integer expression, if the build can know it. */
export function constantOf(module: Module, expr: ExpressionRef, type: Type): bigint | undefined {
  if (!type.isIntegerValue) return undefined;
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
