// In the user's code, arithmetic that overflows fails the call. Libraries keep their own semantics.
import { Constraints, Node, NodeKind, Token, Type } from "assemblyscript";
import type { ExpressionRef, UnaryPrefixExpression } from "assemblyscript";
import { typeName, wideName } from "../model/shapes.js";
import type { CompiledCall } from "./base.js";
import { ConversionsLayer } from "./conversions.js";
import { constantOf, contains, fits, makeConstant } from "./integers.js";

/** By the names of their checked forms in the SDK. Undefined stands for no number at all. */
const EXACT = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? undefined : a / b),
  remainder: (a, b) => (b === 0n ? undefined : a % b),
  // A larger exponent changes neither whether the result fits, nor 0, 1 or -1.
  power: (a, b) => (b < 0n ? undefined : a ** (b > 65n ? 66n + (b & 1n) : b)),
} satisfies Record<string, (a: bigint, b: bigint) => bigint | undefined>;

type Operands = [left: ExpressionRef, right: ExpressionRef, type: Type];

export class ArithmeticLayer extends ConversionsLayer {
  override makeAdd(...operands: Operands): ExpressionRef {
    return this.checked("add", ...operands) ?? super.makeAdd(...operands);
  }

  override makeSub(...operands: Operands): ExpressionRef {
    return this.checked("subtract", ...operands) ?? super.makeSub(...operands);
  }

  override makeMul(...operands: Operands): ExpressionRef {
    return this.checked("multiply", ...operands) ?? super.makeMul(...operands);
  }

  override makeDiv(...operands: Operands): ExpressionRef {
    const [left, right, type] = operands;
    const wraps = type.isSignedIntegerValue && this.isWrapping(this.site!.range);
    if (wraps) return this.callSdk("internal/checked/wrappingDivide", [type], [left, right]);
    return this.checked("divide", ...operands) ?? super.makeDiv(...operands);
  }

  override makeRem(...args: [...Operands, Node]): ExpressionRef {
    const [left, right, type] = args;
    return this.checked("remainder", left, right, type) ?? super.makeRem(...args);
  }

  override makePow(...args: [...Operands, Node]): ExpressionRef {
    const [left, right, type] = args;
    if (type.isIntegerValue && this.isWrapping(this.site!.range)) {
      return this.callSdk("internal/checked/wrappingPower", [type], [left, right]);
    }
    return this.checked("power", left, right, type) ?? super.makePow(...args);
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (node.operator !== Token.Minus || !this.isChecked(node)) {
      return super.compileUnaryPrefixExpression(node, type, constraints);
    }
    let value = this.compileExpression(node.operand, type.exceptVoid);
    let valueType = this.currentType;
    // An unsigned value has a negative only in the signed type that is expected of it.
    const isUnsigned = valueType.isIntegerValue && !valueType.isSignedIntegerValue;
    if (
      isUnsigned &&
      type.isSignedIntegerValue &&
      type !== Type.auto &&
      contains(type, valueType)
    ) {
      value = this.convertExpression(value, valueType, type, false, node.operand);
      valueType = type;
    }
    if (valueType.isIntegerValue) {
      return this.checkedCall("subtract", this.makeZero(valueType), value, valueType);
    }
    const compiled = Node.createCompiledExpression(value, valueType, node.operand.range);
    const negation = Node.createUnaryPrefixExpression(Token.Minus, compiled, node.range);
    return super.compileUnaryPrefixExpression(negation, type, constraints);
  }

  /** The operators of a wide type have twins that wrap: `add` has `wrappingAdd`. */
  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const isOperator = node.kind === NodeKind.Binary || node.kind === NodeKind.UnaryPrefix;
    const { returnType, thisType } = instance.signature;
    if (isOperator && wideName(returnType) && this.isWrapping(node.range)) {
      const { name } = instance.prototype;
      const twin = `wrapping${name[0]!.toUpperCase()}${name.slice(1)}`;
      instance = thisType?.getClass()?.getMethod(twin) ?? instance;
    }
    return super.makeCallDirect(instance, args, node, dropped);
  }

  private checked(operation: keyof typeof EXACT, ...operands: Operands): ExpressionRef | undefined {
    const isOperator = this.site?.kind === NodeKind.Binary && this.isChecked(this.site);
    const applies = isOperator && operands[2].isIntegerValue;
    return applies ? this.checkedCall(operation, ...operands) : undefined;
  }

  private checkedCall(operation: keyof typeof EXACT, ...operands: Operands): ExpressionRef {
    const [left, right, type] = operands;
    if (type === Type.bool) return this.refuse("A bool is not a number. Cast it with <i32>.");
    const a = constantOf(this.module, left, type);
    const b = a === undefined ? undefined : constantOf(this.module, right, type);
    if (b === undefined)
      return this.callSdk(`internal/checked/${operation}`, [type], [left, right]);

    // Constants must stay constants, for enums, switches and static arrays.
    const exact = EXACT[operation](a!, b);
    this.currentType = type;
    if (exact !== undefined && fits(type, exact)) return makeConstant(this.module, exact, type);
    return this.refuse(
      exact === undefined
        ? "This always fails: it divides by zero, or has a negative exponent."
        : `This always overflows ${typeName(type)}. Give it a wider type, or put it in wrapping(…).`,
    );
  }
}
