// Comparisons and conditions that would compile, and give a wrong answer.
import { Node, NodeKind, OperatorKind, Token, Type, UnaryOp } from "assemblyscript";
import type { CallExpression, Constraints, ExpressionRef } from "assemblyscript";
import { isFixed, libraryClassName, typeName, wideName } from "../model/shapes.js";
import type { EqualityParts } from "./base.js";
import { unparenthesized } from "./core.js";
import { contains } from "./integers.js";
import { UpdatesLayer } from "./updates.js";

const PRESENCE_TESTS = new Map([
  ["Option", "isSome"],
  ["Result", "isOk"],
]);

function hasOwnEquality(type: Type): boolean {
  return isFixed(type) || ["Option", "String"].includes(libraryClassName(type) ?? "");
}

export class ComparisonsLayer extends UpdatesLayer {
  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const [operator, left, leftExpr, leftType, right, rightExpr, rightType, , node] = parts;
    const isEquals = operator === Token.Equals_Equals || operator === Token.Equals_Equals_Equals;
    const hasNull = [left, right].some((side) => unparenthesized(side).kind === NodeKind.Null);
    // Comparing the pointers needs no operator that takes null, and lets the type narrow.
    const comparesPointers = hasNull && [leftType, rightType].some((type) => hasOwnEquality(type));
    const equal = comparesPointers ? undefined : this.equality(...parts);
    if (!equal && !comparesPointers) {
      return super.compileCommutativeCompareBinaryExpressionFromParts(...parts);
    }
    this.currentType = Type.bool;
    if (equal) return isEquals ? equal : this.module.unary(UnaryOp.EqzI32, equal);
    return (isEquals ? this.makeEq : this.makeNe).call(this, leftExpr, rightExpr, Type.i32, node);
  }

  override makeIsTrueish(expr: ExpressionRef, type: Type, node: Node): ExpressionRef {
    if (!this.unit.isUsers(node.range)) return super.makeIsTrueish(expr, type, node);
    this.checkCondition(type, node);
    const string = this.program.stringInstance;
    if (type.getClass() !== string) return super.makeIsTrueish(expr, type, node);
    // AssemblyScript takes "" for true, though its own `!""` is true as well.
    const { currentType } = this;
    const isFalsy = this.makeCallDirect(string.lookupOverload(OperatorKind.Not)!, [expr], node);
    this.currentType = currentType;
    return this.module.unary(UnaryOp.EqzI32, isFalsy);
  }

  /** `assert` tests its argument by itself, so it is given one that is a bool. */
  override compileCallExpression(node: CallExpression, type: Type, c: Constraints): ExpressionRef {
    const [condition] = node.args;
    const isAssert = this.unit.isUsers(node.range) && node.expression.range.toString() === "assert";
    if (!isAssert || !condition || type !== Type.void)
      return super.compileCallExpression(node, type, c);
    const value = this.compileExpression(condition, Type.bool);
    const test = this.makeIsTrueish(value, this.currentType, condition);
    node.args[0] = Node.createCompiledExpression(test, Type.bool, condition.range);
    const result = super.compileCallExpression(node, type, c);
    node.args[0] = condition;
    return result;
  }

  private checkCondition(type: Type, { range }: Node): void {
    if (type.isNullableReference) return;
    if (type.getSignature()) this.refuse("A function is always true. Call it, with ().", range);
    const name = libraryClassName(type);
    const test = wideName(type) ? "isZero()" : PRESENCE_TESTS.get(name ?? "");
    if (test) this.refuse(`As a condition, any ${name} is true. Test its ${test}.`, range);
  }

  /** Whether the two sides are equal, where AssemblyScript's own answer will not do. */
  private equality(...parts: EqualityParts): ExpressionRef | undefined {
    const [, left, leftExpr, leftType, right, rightExpr, rightType, , node] = parts;
    const operands = [leftExpr, rightExpr];
    if (leftType.isIntegerValue && rightType.isIntegerValue) {
      const isExact = contains(leftType, rightType) || contains(rightType, leftType);
      if (isExact || !this.unit.isUsers(node.range)) return undefined;
      return this.callSdk("internal/checked/equals", [leftType, rightType], operands);
    }
    if ([left, right].some((side) => unparenthesized(side).kind === NodeKind.Null))
      return undefined;
    if (leftType.getClass() !== rightType.getClass()) return undefined;
    if (isFixed(leftType)) return this.callSdk("internal/blob/sameOrBothNull", null, operands);
    const name = libraryClassName(leftType);
    // Also where `includes` or an Option compares for the user. A package may mean it.
    const file = this.unit.files.get(node.range.source);
    const isOwnCode = this.unit.isUsers(node.range) || (file && this.unit.sources.isBuiltIn(file));
    if ((name !== "Uint8Array" && name !== "Result") || !isOwnCode) return undefined;
    const fix =
      name === "Result" ? "Compare what they hold" : "Use bytesEqual(a, b), or FixedBytes<N>";
    return this.refuse(`This asks if two ${typeName(leftType)}s are the same object. ${fix}.`);
  }
}
