// Conditions that would compile, and always hold.
import { AssertionKind, Node, OperatorKind, Token, Type, UnaryOp } from "assemblyscript";
import type {
  AssertionExpression,
  BinaryExpression,
  Constraints,
  Expression,
  ExpressionRef,
  PropertyPrototype,
} from "assemblyscript";
import { libraryClassName, wideName } from "../../model/type-names.js";
import type { BuiltInCall } from "../base.js";
import type { Operand } from "../integers/conversions.js";
import { UpdatesLayer } from "../integers/updates.js";

const ASSERT = "~lib/builtins/assert";

export const PRESENCE_TESTS = new Map([
  ["Option", "isSome"],
  ["Result", "isOk"],
]);

export class ConditionsLayer extends UpdatesLayer {
  private readonly nullables = new WeakSet<Expression>();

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

  /** AssemblyScript says that `text || other` is never null, as if any string were true. */
  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    const result = super.compileBinaryExpression(node, type, c);
    const { type: string } = this.program.stringInstance;
    const mayBeNull = node.operator === Token.Bar_Bar && this.nullables.delete(node.right);
    if (!mayBeNull || this.currentType !== string || !this.unit.isUsers(node.range)) return result;
    this.currentType = string.asNullable();
    return type === string ? this.makeRuntimeNonNullCheck(result, this.currentType, node) : result;
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const result = super.compileExpression(node, type, c);
    if (this.currentType.isNullableReference) this.nullables.add(node);
    return result;
  }

  /** `assert` tests its argument by itself, so it is given one that is a bool. */
  override compileCallExpressionBuiltin(...[callee, node, type]: BuiltInCall): ExpressionRef {
    const [condition] = node.args;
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
    const presence = type === Type.void ? undefined : this.presenceOf(value);
    const expr = presence ?? this.makeIsTrueish(value.expr, value.type, condition);
    const test = { node: condition, expr, type: Type.bool };
    // The same node is handed on, because coverage knows the call by it.
    node.args[0] = this.compiled(test);
    const check = super.compileCallExpressionBuiltin(callee, node, Type.void);
    node.args[0] = condition;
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

  /** What `const x = assert(value)` tests, for the types that are refused as a condition. */
  private presenceOf({ node, expr, type }: Operand): ExpressionRef | undefined {
    if (type.isNullableReference) return undefined;
    if (type.getSignature()) return expr;
    if (wideName(type)) {
      const isZero = this.makeCallDirect(type.getClass()!.getMethod("isZero")!, [expr], node);
      return this.module.unary(UnaryOp.EqzI32, isZero);
    }
    const test = PRESENCE_TESTS.get(libraryClassName(type) ?? "");
    return test === undefined ? undefined : this.read(expr, type, test, node);
  }

  protected read(object: ExpressionRef, type: Type, property: string, node: Node): ExpressionRef {
    const member = type.getClass()!.getMember(property) as PropertyPrototype;
    return this.makeCallDirect(
      this.resolver.resolveProperty(member)!.getterInstance!,
      [object],
      node,
    );
  }

  private checkCondition(type: Type, { range }: Node): void {
    if (type.isNullableReference) return;
    if (type.getSignature()) this.refuse("A function is always true. Call it, with ().", range);
    const name = libraryClassName(type);
    const test = wideName(type) ? "isZero()" : PRESENCE_TESTS.get(name ?? "");
    if (test) this.refuse(`As a condition, any ${name} is true. Test its ${test}.`, range);
  }
}
