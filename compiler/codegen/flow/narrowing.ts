// Keeps what is known of null true, so that no code reads an object at address zero.
import { AssertionKind, ExpressionId, getExpressionId, getLocalGetIndex } from "assemblyscript";
import { CommonFlags, getExpressionType, LocalFlags, Node, Token } from "assemblyscript";
import type {
  AssertionExpression,
  BinaryExpression,
  Constraints,
  Expression,
  ExpressionRef,
  Local,
  Range,
  ReturnStatement,
  Type,
} from "assemblyscript";
import { isWithin } from "../../sources/tree.js";
import type { Overridable } from "../base.js";
import { SmallIntegersLayer } from "../integers/small-integers.js";

declare module "../base.js" {
  interface Overridable {
    compileReturnStatement(node: ReturnStatement): ExpressionRef;
  }
}

export class NarrowingLayer extends SmallIntegersLayer {
  /**
   * Variables that may be null only by a path that AssemblyScript overlooks. Code that takes them
   * for objects has always built, and may well be right, so it is checked as it runs.
   */
  protected readonly doubted = new WeakSet<Local>();
  /** Where a variable was given a value that may be null. */
  private readonly nullings: Range[] = [];

  override makeLocalAssignment(
    ...[local, value, type, tee]: Parameters<Overridable["makeLocalAssignment"]>
  ): ExpressionRef {
    const source = this.localOf(value);
    if (source && this.doubted.has(source)) this.doubted.add(local);
    const result = super.makeLocalAssignment(local, value, type, tee);
    const isKnown = this.currentFlow.isLocalFlag(local.index, LocalFlags.NonNull);
    if (local.type.isNullableReference && !isKnown && this.site)
      this.nullings.push(this.site.range);
    return result;
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [expr, from, to, explicit, node] = args;
    const local = from.isNullableReference && this.localOf(expr);
    const isTrusted = !explicit && to.isReference && !to.isNullableReference;
    if (!local || !isTrusted || !this.doubted.has(local)) return super.convertExpression(...args);
    if (this.currentFlow.isNonnull(expr, from)) return super.convertExpression(...args);
    if (this.unit.isUsers(node.range)) {
      const problem = `After the loop or switch that assigns it, ${local.name} may be null`;
      this.unit.warn(node.range, `${problem}, which fails the call. Test it first, or add \`!\`.`);
    }
    const checked = this.makeRuntimeNonNullCheck(expr, from, node);
    return super.convertExpression(checked, from.nonNullableType, to, explicit, node);
  }

  /** A constructor's bare `return` gives the object, which must be whole by then. */
  override compileReturnStatement(node: ReturnStatement): ExpressionRef {
    const isBare = !node.value && this.currentFlow.sourceFunction.is(CommonFlags.Constructor);
    const value = isBare && Node.createThisExpression(node.range);
    return super.compileReturnStatement(
      value ? Node.createReturnStatement(value, node.range) : node,
    );
  }

  /** The user's `!` is checked even where the analysis sees no need. */
  override compileAssertionExpression(
    node: AssertionExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const result = super.compileAssertionExpression(node, type, constraints);
    const isAsserted =
      node.assertionKind === AssertionKind.NonNull && this.unit.isUsers(node.range);
    const isUnchecked = isAsserted && this.localOf(result)?.type.isNullableReference;
    return isUnchecked ? this.makeRuntimeNonNullCheck(result, this.currentType, node) : result;
  }

  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const compile = (): ExpressionRef => super.compileBinaryExpression(node, type, constraints);
    const isLogical = [Token.Ampersand_Ampersand, Token.Bar_Bar].includes(node.operator);
    return isLogical ? this.branching([node.right], compile) : compile();
  }

  /**
   * AssemblyScript narrows by the shape of a condition's code, and so concludes from
   * `a && (a = null) == b` that `a` is an object. Where a later part assigns, the shape is hidden.
   */
  protected branching(laterParts: Expression[], compile: () => ExpressionRef): ExpressionRef {
    const before = this.nullings.length;
    const result = compile();
    const assigns = this.nullings
      .slice(before)
      .some((range) => laterParts.some((part) => isWithin(range, part.range)));
    if (!assigns) return result;
    const hidden = this.module.block(null, [result], getExpressionType(result));
    for (const flows of [this.currentFlow.trueFlows, this.currentFlow.falseFlows]) {
      const flow = flows?.get(result);
      if (flow) flows!.set(hidden, flow);
    }
    return hidden;
  }

  /** The variable that `expr` does nothing but read. */
  protected localOf(expr: ExpressionRef): Local | undefined {
    if (getExpressionId(expr) !== ExpressionId.LocalGet) return undefined;
    return this.currentFlow.targetFunction.localsByIndex[getLocalGetIndex(expr)];
  }
}
