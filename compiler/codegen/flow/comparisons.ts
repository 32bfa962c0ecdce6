// Comparisons that would compile, and give a wrong answer.
import { NodeKind, Token, Type, TypeKind, UnaryOp } from "assemblyscript";
import type { Expression, ExpressionRef, Node } from "assemblyscript";
import { isFixed, libraryClassName, typeName } from "../../model/type-names.js";
import { unparenthesized } from "../../sources/tree.js";
import type { EqualityParts, Overridable } from "../base.js";
import { ConditionsLayer, PRESENCE_TESTS } from "./conditions.js";
import type { Operand } from "../integers/conversions.js";

function hasOwnEquality(type: Type): boolean {
  return isFixed(type) || ["Option", "String"].includes(libraryClassName(type) ?? "");
}

function isNull(node: Expression): boolean {
  return unparenthesized(node).kind === NodeKind.Null;
}

export class ComparisonsLayer extends ConditionsLayer {
  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const [operator, left, leftExpr, leftType, right, rightExpr, rightType, , node] = parts;
    const isEquals = operator === Token.Equals_Equals || operator === Token.Equals_Equals_Equals;
    const hasNull = isNull(left) || isNull(right);
    const other = isNull(left)
      ? { node: right, expr: rightExpr, type: rightType }
      : { node: left, expr: leftExpr, type: leftType };
    const presence = hasNull && this.compareWithNull(other, isEquals, node);
    if (presence) return presence;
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

  /** AssemblyScript takes null for zero, which is right only for an address. */
  private isNumber(type: Type, { range }: Node): boolean {
    return type.isIntegerValue && type.kind !== TypeKind.Usize && this.unit.isUsers(range);
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [, , to, explicit, node] = args;
    if (explicit || !isNull(node as Expression) || !this.isNumber(to, node))
      return super.convertExpression(...args);
    this.currentType = to;
    return this.refuse(`A ${typeName(to)} cannot be null. Use an Option.`, node.range);
  }

  /** An Option is never null, so whoever compares it with null asks whether it is None. */
  private compareWithNull(
    { expr, type }: Operand,
    isEquals: boolean,
    node: Node,
  ): ExpressionRef | undefined {
    if (this.isNumber(type, node)) {
      // Generic code may well ask.
      if (!this.isGeneric) this.unit.warn(node.range, `A ${typeName(type)} is never null.`);
      this.currentType = Type.bool;
      const answer = this.module.i32(Number(!isEquals));
      return this.module.block(null, [this.module.drop(expr), answer], Type.bool.toRef());
    }
    const name = libraryClassName(type) ?? "";
    const test = PRESENCE_TESTS.get(name);
    const file = this.unit.files.get(node.range.source);
    if (!test || !file || this.unit.sources.isBuiltIn(file)) return undefined;
    const mayBeNull = (this.localOf(expr)?.type ?? type).isNullableReference;
    if (name === "Option" && !mayBeNull)
      return this.read(expr, type, isEquals ? "isNone" : "isSome", node);
    if (!this.unit.isUsers(node.range) || (name === "Result" && mayBeNull)) return undefined;
    this.unit.warn(
      node.range,
      mayBeNull
        ? `This is an Option | null, so None counts as not null. To mean that, use it as a condition; otherwise test its ${test} too.`
        : `A Result is never null. Test its ${test}.`,
    );
    return undefined;
  }

  /** Whether the two sides are equal, where AssemblyScript's own answer will not do. */
  private equality(...parts: EqualityParts): ExpressionRef | undefined {
    const [, left, leftExpr, leftType, right, rightExpr, rightType, , node] = parts;
    const operands = [leftExpr, rightExpr];
    if (isNull(left) || isNull(right)) return undefined;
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
