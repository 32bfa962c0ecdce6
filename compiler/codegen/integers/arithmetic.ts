// In the user's code arithmetic gives the exact result or fails the call, and comparisons are exact.
import { OperatorKind, Token, Type } from "assemblyscript";
import type { ExpressionRef, Node } from "assemblyscript";
import { EXACT } from "../../integers/literals.js";
import { contains, fits, isSigned } from "../../integers/ranges.js";
import { typeName, wideName } from "../../model/type-names.js";
import { ConversionsLayer } from "./conversions.js";
import type { Operand } from "./conversions.js";

/** An operator, its compiled operands, and the type that it works in. */
export interface Operation {
  node: Node;
  operator: Token;
  left: Operand;
  right: Operand;
  type: Type;
}

/** As the SDK names them in internal/checked.ts and internal/mixed.ts. */
const NAMES = new Map([
  [Token.Plus, "add"],
  [Token.Minus, "subtract"],
  [Token.Asterisk, "multiply"],
  [Token.Slash, "divide"],
  [Token.Percent, "remainder"],
  [Token.Asterisk_Asterisk, "power"],
]);

export class ArithmeticLayer extends ConversionsLayer {
  protected arithmetic(operation: Operation): ExpressionRef {
    const { node, operator, left, right, type } = operation;
    if (operator === Token.Asterisk_Asterisk && wideName(type)) {
      const operands = [this.keepValue(left, type), this.keepValue(right, Type.u32)];
      return this.callOperator(operation, operands);
    }
    if (!this.isChecked(node)) return this.wrappingArithmetic(operation);
    if (type === Type.bool) return this.refuse("A bool is not a number. Cast it with <i32>.");
    const folded = this.fold(operation);
    if (folded) return folded;
    const name = NAMES.get(operator)!;
    if (!this.holds(type, left) || !this.holds(type, right)) return this.callMixed(name, operation);
    const operands = [this.keepValue(left, type), this.keepValue(right, type)];
    if (wideName(type)) return this.callOperator(operation, operands);
    return this.callSdk(`internal/checked/${name}`, [type], operands);
  }

  /** Constants must stay constants, for enums, switches and static arrays. */
  private fold({ operator, left, right, type }: Operation): ExpressionRef | undefined {
    const a = this.valueOfConstant(left);
    const b = a === undefined ? undefined : this.valueOfConstant(right);
    if (b === undefined) return undefined;
    const exact = EXACT.get(operator)!(a!, b);
    if (exact !== undefined && fits(type, exact)) return this.constantIn(type, exact);
    return this.refuse(
      exact === undefined
        ? "This always fails: it divides by zero, or has a negative exponent."
        : `This always overflows ${typeName(type)}. Give it a wider type, or put it in wrapping(…).`,
    );
  }

  private wrappingArithmetic(operation: Operation): ExpressionRef {
    const { node, operator, left, right, type } = operation;
    const isPower = operator === Token.Asterisk_Asterisk;
    // A negative exponent must not pass for a large one.
    const b =
      isPower && isSigned(right.type) ? this.keepValue(right, type) : this.keepBits(right, type);
    const a = this.keepBits(left, type);
    if (wideName(type)) return this.callOperator(operation, [a, b]);
    switch (operator) {
      case Token.Plus:
        return this.makeAdd(a, b, type);
      case Token.Minus:
        return this.makeSub(a, b, type);
      case Token.Asterisk:
        return this.makeMul(a, b, type);
      case Token.Percent:
        return this.makeRem(a, b, type, node);
      case Token.Slash:
        if (!isSigned(type)) return this.makeDiv(a, b, type);
        return this.callSdk("internal/checked/wrappingDivide", [type], [a, b]);
      default:
        return this.callSdk("internal/checked/wrappingPower", [type], [a, b]);
    }
  }

  protected comparison(operation: Operation, isEquality: boolean): ExpressionRef {
    const { left, right, type } = operation;
    if (this.holds(type, left) && this.holds(type, right)) {
      const [a, b] = [this.keepValue(left, type), this.keepValue(right, type)];
      if (wideName(type)) return this.callOperator(operation, [a, b]);
      return this.compareNative(operation, a, b, type);
    }
    if (isEquality && !wideName(type)) {
      const equal = this.callSdk(
        "internal/checked/equals",
        [left.type, right.type],
        [left.expr, right.expr],
      );
      return this.compareNative(operation, equal, this.module.i32(1), Type.i32);
    }
    return this.compareNative(
      operation,
      this.callMixed("compare", operation),
      this.module.i32(0),
      Type.i32,
    );
  }

  private compareNative(
    { node, operator }: Operation,
    ...operands: [ExpressionRef, ExpressionRef, Type]
  ): ExpressionRef {
    switch (operator) {
      case Token.LessThan:
        return this.makeLt(...operands);
      case Token.GreaterThan:
        return this.makeGt(...operands);
      case Token.LessThan_Equals:
        return this.makeLe(...operands);
      case Token.GreaterThan_Equals:
        return this.makeGe(...operands);
      case Token.Equals_Equals:
      case Token.Equals_Equals_Equals:
        return this.makeEq(...operands, node);
      default:
        return this.makeNe(...operands, node);
    }
  }

  /** Whether the operand is sure to be a value of `type`. */
  protected holds(type: Type, operand: Operand): boolean {
    if (contains(type, operand.type)) return true;
    const value = this.valueOfConstant(operand);
    return value !== undefined && fits(type, value);
  }

  /** For operands of which one may be no value of the operation's type. */
  protected callMixed(name: string, { left, right, type }: Operation): ExpressionRef {
    const types = [type, wideName(type) ? type : Type.u64, left.type, right.type];
    return this.callSdk(`internal/mixed/${name}`, types, [left.expr, right.expr]);
  }

  protected callOperator(
    { node, operator, type }: Operation,
    operands: ExpressionRef[],
  ): ExpressionRef {
    return this.callWide(type, OperatorKind.fromBinaryToken(operator), operands, node);
  }

  /** The operators of a wide type have twins that wrap: `add` has `wrappingAdd`. */
  protected callWide(
    type: Type,
    kind: OperatorKind,
    operands: ExpressionRef[],
    node: Node,
  ): ExpressionRef {
    const instance = type.getClass()!;
    const method = instance.lookupOverload(kind)!;
    const { name } = method.prototype;
    const twin = `wrapping${name[0]!.toUpperCase()}${name.slice(1)}`;
    const wrapping = this.isWrapping(node.range) && instance.getMethod(twin);
    return this.makeCallDirect(wrapping || method, operands, node);
  }
}
