// The user's bit operators and shifts. An operand that is narrower than its operation is extended,
// which is right for a number, and wrong for a mask whose bits only happen to end where its type does.
import { BinaryOp, Token, Type } from "assemblyscript";
import type { Expression, ExpressionRef, Node } from "assemblyscript";
import { asUntyped } from "../../integers/literals.js";
import { bitsOf, fits, isSigned } from "../../integers/ranges.js";
import { typeName, wideName } from "../../model/type-names.js";
import { unparenthesized } from "../../sources/tree.js";
import type { Operation } from "./arithmetic.js";
import type { Operand } from "./conversions.js";
import { MasksLayer } from "./masks.js";

const COMBINE = new Map<Token, (a: boolean, b: boolean) => boolean>([
  [Token.Ampersand, (a, b) => a && b],
  [Token.Bar, (a, b) => a || b],
  [Token.Caret, (a, b) => a !== b],
]);

export class BitsLayer extends MasksLayer {
  /** Where `<<` may have moved a bit of a number into the place of its sign. */
  private readonly shifted = new WeakSet<Node>();

  protected bitwise(operation: Operation): ExpressionRef {
    const { node, operator, left, right, type } = operation;
    // A sign that is taken over from another type is no longer the operand's own.
    const [p, q] = [left, right].map((side) => {
      const isRead = isSigned(side.type) === isSigned(type) || bitsOf(side.type) < bitsOf(type);
      return isRead && (isSigned(type) || !isSigned(side.type)) ? this.maskOf(side) : undefined;
    });
    this.setMask(
      node,
      p && q && { hasOnes: COMBINE.get(operator)!(p.hasOnes, q.hasOnes), width: bitsOf(type) },
    );
    if (this.isShifted(left) || this.isShifted(right)) this.shifted.add(node);
    const extend = (side: Operand, other: Operand): ExpressionRef =>
      operator === Token.Ampersand && this.hidesHighBits(other, side)
        ? this.keepBits(side, type)
        : this.extend(side, type);
    const [a, b] = [extend(left, right), extend(right, left)];
    if (wideName(type)) return this.callOperator(operation, [a, b]);
    if (operator === Token.Ampersand) return this.makeAnd(a, b, type);
    return operator === Token.Bar ? this.makeOr(a, b, type) : this.makeXor(a, b, type);
  }

  /** In `~byte & 1` it makes no difference how the mask is extended. */
  private hidesHighBits(other: Operand, side: Operand): boolean {
    const mask = this.markOf(side);
    if (!mask?.hasOnes || isSigned(side.type)) return false;
    const value = this.valueOfConstant(other);
    if (value !== undefined) return value >> BigInt(mask.width) === 0n;
    return !isSigned(other.type) && bitsOf(other.type) <= mask.width;
  }

  private extend(operand: Operand, to: Type): ExpressionRef {
    const mask = this.markOf(operand);
    if (!mask && bitsOf(operand.type) < bitsOf(to)) {
      this.warnIfCutShort(operand, to);
      if (this.isShifted(operand) && this.isChecked(operand.node))
        return this.keepValue(operand, to);
    }
    if (!mask || mask.width >= bitsOf(to)) return this.keepBits(operand, to);
    if (!isSigned(operand.type)) {
      if (!mask.hasOnes) return this.keepBits(operand, to);
      const fix = `Widen first: ~<${typeName(to)}>x.`;
      return this.refuse(
        `This inverts ${mask.width} bits of ${bitsOf(to)}. ${fix}`,
        operand.node.range,
      );
    }
    if (bitsOf(operand.type) !== 32) return this.keepBits(operand, to);
    const low = this.keepBits({ ...operand, type: Type.u32 }, Type.i64);
    const expr = mask.hasOnes
      ? this.module.binary(BinaryOp.OrI64, low, this.module.i64(0, -1))
      : low;
    return this.keepBits({ ...operand, expr, type: Type.i64 }, to);
  }

  private isShifted({ node, type }: Operand): boolean {
    return isSigned(type) && this.shifted.has(unparenthesized(node as Expression));
  }

  protected shift(operation: Operation): ExpressionRef {
    const { node, operator, left, right, type } = operation;
    const isLeft = operator === Token.LessThan_LessThan;
    const isFlag = type.kind === Type.i32.kind && this.isLiteral(left);
    this.setMask(node, isLeft && (isFlag || !isSigned(type)) ? this.maskOf(left) : undefined);
    // What starts as a negative constant, like `-1 << n`, is meant to have ones at the top.
    if (isLeft && (this.valueOfConstant(left) ?? 0n) >= 0n) this.shifted.add(node);
    const count = wideName(right.type)
      ? { ...right, expr: this.keepValue(right, Type.u64), type: Type.u64 }
      : right;
    if (wideName(type)) {
      const isLong = bitsOf(count.type) > 32 && !this.holds(Type.u32, count);
      const bits = isLong
        ? this.callSdk("internal/checked/wideShiftCount", [count.type], [count.expr])
        : this.keepValue(count, Type.u32);
      return this.callOperator(operation, [left.expr, bits]);
    }
    const known = this.valueOfConstant(count);
    const isInRange = known !== undefined && known >= 0n && known < type.size;
    if (!isInRange && !this.isChecked(node)) {
      const name = isLeft
        ? "Left"
        : operator === Token.GreaterThan_GreaterThan
          ? "Right"
          : "RightUnsigned";
      return this.callSdk(
        `internal/checked/wrappingShift${name}`,
        [type, count.type],
        [left.expr, count.expr],
      );
    }
    // WebAssembly takes a count modulo the width, so `byte << 8` would be the byte.
    if (!isInRange && known !== undefined) {
      const wider = type.size < 64 ? "<u64>x" : "u128.from(x)";
      const problem = `This shifts ${type.size} bits (${typeName(type)}) by ${known}.`;
      return this.refuse(
        `${problem} Widen the value first: ${wider} << ${known}.`,
        right.node.range,
      );
    }
    if (isLeft && isInRange && this.isChecked(node)) this.checkLostBits(operation, known);
    const by = isInRange
      ? this.constantIn(type, known)
      : this.callSdk("internal/checked/shiftCount", [count.type, type], [count.expr]);
    if (isLeft) return this.makeShl(left.expr, by, type);
    const isArithmetic = operator === Token.GreaterThan_GreaterThan;
    return isArithmetic ? this.makeShr(left.expr, by, type) : this.makeShru(left.expr, by, type);
  }

  /** Whether only literals have a say in its type, also through the name of a constant. */
  private isLiteral(operand: Operand): boolean {
    return (
      asUntyped(operand.node as Expression) !== undefined || this.markOf(operand) !== undefined
    );
  }

  /** A constant in decimal that got its i32 by default is a number. Any other may be a mask. */
  private checkLostBits({ node, left, type }: Operation, count: bigint): void {
    const value = this.isLiteral(left) ? this.valueOfConstant(left) : undefined;
    if (value === undefined || value < 0n || fits(type.toUnsigned(), value << count)) return;
    if (asUntyped(left.node as Expression)?.mayBeNegative) return;
    const message = `${value << count} does not fit in ${typeName(type)}, so this loses bits. Give it a wider type, or put it in wrapping(…).`;
    const isNumber = type.kind === Type.i32.kind && !/\b0[xbo]/i.test(left.node.range.toString());
    if (isNumber) this.refuse(message, node.range);
    else this.unit.warn(node.range, message);
  }
}
