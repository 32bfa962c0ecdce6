// Comparisons and conditions that would compile, and give a wrong answer.
import { AssertionKind, Node, NodeKind, OperatorKind, Token, Type, UnaryOp } from "assemblyscript";
import type {
  AssertionExpression,
  Constraints,
  Expression,
  ExpressionRef,
  PropertyPrototype,
} from "assemblyscript";
import { isFixed, libraryClassName, typeName, wideName } from "../model/shapes.js";
import type { BuiltInCall, EqualityParts } from "./base.js";
import type { Operand } from "./conversions.js";
import { unparenthesized } from "./core.js";
import { UpdatesLayer } from "./updates.js";

const ASSERT = "~lib/builtins/assert";

const PRESENCE_TESTS = new Map([
  ["Option", "isSome"],
  ["Result", "isOk"],
]);

function hasOwnEquality(type: Type): boolean {
  return isFixed(type) || ["Option", "String"].includes(libraryClassName(type) ?? "");
}

function isNull(node: Expression): boolean {
  return unparenthesized(node).kind === NodeKind.Null;
}

export class ComparisonsLayer extends UpdatesLayer {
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
  override compileCallExpressionBuiltin(...[callee, node, type]: BuiltInCall): ExpressionRef {
    const [condition, ...rest] = node.args;
    if (callee.internalName !== ASSERT || !condition || !this.unit.isUsers(node.range)) {
      return super.compileCallExpressionBuiltin(callee, node, type);
    }
    const setup: ExpressionRef[] = [];
    const [stated] = node.typeArguments ?? [];
    const cast =
      stated &&
      Node.createAssertionExpression(AssertionKind.As, condition, stated, condition.range);
    const subject = type === Type.void ? condition : this.hold(cast ?? condition, setup);
    const value = this.operand(subject, Type.bool);
    const test = {
      ...value,
      expr: this.makeIsTrueish(value.expr, value.type, condition),
      type: Type.bool,
    };
    const call = Node.createCallExpression(
      node.expression,
      null,
      [this.compiled(test), ...rest],
      node.range,
    );
    const check = super.compileCallExpressionBuiltin(callee, call, Type.void);
    if (type === Type.void) return check;
    // A test that is known to hold comes back as it went in.
    setup.push(this.currentType === Type.void ? check : this.module.drop(check));
    const result = this.compileExpression(subject, Type.auto);
    this.currentType = this.currentType.nonNullableType;
    return this.module.block(null, [...setup, result], this.currentType.toRef());
  }

  override compileAssertionExpression(
    node: AssertionExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    const isAsserted =
      node.assertionKind === AssertionKind.NonNull && this.unit.isUsers(node.range);
    const asserted = isAsserted && this.typeOf(node.expression);
    if (asserted && !asserted.isNullableReference && libraryClassName(asserted) === "Option") {
      this.unit.warn(
        node.range,
        "`!` does not test an Option. Use unwrap(), which fails the call on None.",
      );
    }
    return super.compileAssertionExpression(node, type, c);
  }

  /** An Option is never null, so whoever compares it with null asks whether it is None. */
  private compareWithNull(
    { expr, type }: Operand,
    isEquals: boolean,
    node: Node,
  ): ExpressionRef | undefined {
    const name = libraryClassName(type) ?? "";
    const test = PRESENCE_TESTS.get(name);
    const file = this.unit.files.get(node.range.source);
    if (!test || !file || this.unit.sources.isBuiltIn(file)) return undefined;
    const mayBeNull = (this.localOf(expr)?.type ?? type).isNullableReference;
    if (name === "Option" && !mayBeNull) {
      const property = type.getClass()!.getMember(isEquals ? "isNone" : "isSome");
      const { getterInstance } = this.resolver.resolveProperty(property as PropertyPrototype)!;
      return this.makeCallDirect(getterInstance!, [expr], node);
    }
    if (!this.unit.isUsers(node.range) || (name === "Result" && mayBeNull)) return undefined;
    this.unit.warn(
      node.range,
      mayBeNull
        ? `This is an Option | null, so None counts as not null. To mean that, use it as a condition; otherwise test its ${test} too.`
        : `A Result is never null. Test its ${test}.`,
    );
    return undefined;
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
