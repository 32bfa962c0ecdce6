// Comparisons and conditions that would compile, and give a wrong answer.
import { NodeKind, Token, Type } from "assemblyscript";
import type { CallExpression, Constraints, Expression, ExpressionRef, Node } from "assemblyscript";
import { isFixed, libraryClassName, typeName, wideName } from "../model/shapes.js";
import type { EqualityParts } from "./base.js";
import { unparenthesized } from "./core.js";
import { contains } from "./integers.js";
import { UpdatesLayer } from "./updates.js";

export class ComparisonsLayer extends UpdatesLayer {
  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const equal = this.equality(...parts);
    if (!equal) return super.compileCommutativeCompareBinaryExpressionFromParts(...parts);
    this.currentType = Type.bool;
    const isEquals = parts[0] === Token.Equals_Equals || parts[0] === Token.Equals_Equals_Equals;
    return isEquals ? equal : this.makeEq(equal, this.module.i32(0), Type.bool, parts[8]);
  }

  override makeIsTrueish(expr: ExpressionRef, type: Type, node: Node): ExpressionRef {
    this.checkCondition(type, node);
    return super.makeIsTrueish(expr, type, node);
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    // `assert` tests its argument by itself.
    if (node.kind === NodeKind.Call && this.unit.isUsers(node.range)) {
      const { expression, args } = node as CallExpression;
      const condition = expression.range.toString() === "assert" && args[0] && this.typeOf(args[0]);
      if (condition) this.checkCondition(condition, args[0]!);
    }
    return super.compileExpression(node, type, c);
  }

  private checkCondition(type: Type, { range }: Node): void {
    if (type.isNullableReference || !this.unit.isUsers(range)) return;
    const name = libraryClassName(type);
    const tests = new Map([
      ["Option", ".isSome"],
      ["Result", ".isOk"],
    ]);
    const test = wideName(type) ? ".isZero()" : tests.get(name ?? "");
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
    const hasNull = [left, right].some((side) => unparenthesized(side).kind === NodeKind.Null);
    if (hasNull) {
      // The SDK's == takes no null, and a library's may not either.
      const isOurs = [leftType, rightType].some(
        (type) => isFixed(type) || libraryClassName(type) === "Option",
      );
      return isOurs ? this.makeEq(leftExpr, rightExpr, Type.i32, node) : undefined;
    }
    if (leftType.getClass() !== rightType.getClass()) return undefined;
    if (isFixed(leftType)) return this.callSdk("internal/blob/sameOrBothNull", null, operands);
    const name = libraryClassName(leftType);
    const isOwnCode =
      this.unit.isUsers(node.range) || this.currentFlow.sourceFunction.name === "equals";
    if ((name !== "Uint8Array" && name !== "Result") || !isOwnCode) return undefined;
    const fix = name === "Result" ? "Compare what they hold" : "Use bytesEqual(a, b)";
    return this.refuse(`== asks if two ${typeName(leftType)}s are the same object. ${fix}.`);
  }
}
