// `c ? a : b` in the user's code, whose branches go together as the operands of an operator do.
import { ConditionKind, Constraints, ReportMode, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  Expression,
  ExpressionRef,
  Flow,
  TernaryExpression,
} from "assemblyscript";
import { isInteger, isSigned } from "../../integers/ranges.js";
import { expectedOf, ternaryType } from "../../integers/rules.js";
import { unparenthesized } from "../../sources/tree.js";
import type { Operand } from "./conversions.js";
import type { Mask } from "./masks.js";
import { OperatorsLayer } from "./operators.js";

type Branch = Operand & { flow: Flow; mask: Mask | undefined };

export class TernariesLayer extends OperatorsLayer {
  /** What is converted once it is compiled: an assigned value, and a branch of what is converted. */
  private readonly converted = new WeakMap<Expression, Constraints>();

  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    if (node.operator === Token.Equals)
      this.converted.set(unparenthesized(node.right), Constraints.ConvImplicit);
    return super.compileBinaryExpression(node, type, c);
  }

  override compileTernaryExpression(
    node: TernaryExpression,
    expected: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const isOurs = expected !== Type.void && this.unit.isUsers(node.range);
    return this.branching([node.ifThen, node.ifElse], () =>
      isOurs
        ? this.choose(node, expected, constraints)
        : super.compileTernaryExpression(node, expected, constraints),
    );
  }

  private choose(node: TernaryExpression, given: Type, constraints: Constraints): ExpressionRef {
    const conversion = constraints | (this.converted.get(node) ?? Constraints.None);
    const isCast = Boolean(conversion & Constraints.ConvExplicit);
    const isRequired = isCast || Boolean(conversion & Constraints.ConvImplicit);
    const expect = (part: Expression, type: Type): Type =>
      isRequired ? type : expectedOf(part, type);
    const expected = expect(node, given);
    for (const part of isRequired ? [node.ifThen, node.ifElse] : []) {
      this.converted.set(unparenthesized(part), conversion);
    }
    const value = this.compileExpression(node.condition, Type.bool);
    const condition = this.makeIsTrueish(value, this.currentType, node.condition);
    const outer = this.currentFlow;
    const kind = this.evaluateCondition(condition);
    if (kind !== ConditionKind.Unknown) {
      const part = kind === ConditionKind.True ? node.ifThen : node.ifElse;
      const taken = this.branch(part, expect(part, expected), outer);
      this.setMask(node, taken.mask);
      const result = isRequired ? taken.expr : this.asIfBoth(node, taken, given);
      return this.module.maybeDropCondition(condition, result);
    }

    const a = this.branch(node.ifThen, expect(node.ifThen, expected), outer.forkThen(value));
    const forElse = expect(node.ifElse, expected === Type.auto ? a.type : expected);
    const b = this.branch(node.ifElse, forElse, outer.forkElse(value));
    // A cast applies to each branch, so that no check stands between the two.
    const isEachCast = isCast && [a.type, b.type, given].every(isInteger);
    const type = isEachCast
      ? given
      : (ternaryType(a.type, b.type, expected, isRequired) ??
        Type.commonType(a.type, b.type, expected) ??
        a.type);
    const [ifThen, ifElse] = [a, b].map((branch) => {
      this.currentFlow = branch.flow;
      return this.convertExpression(branch.expr, branch.type, type, isEachCast, branch.node);
    });
    this.setMask(node, isInteger(type) ? eitherMask(a, b, type) : undefined);
    outer.inheritAlternatives(a.flow, b.flow);
    this.currentFlow = outer;
    this.currentType = type;
    return this.module.if(condition, ifThen!, ifElse);
  }

  private branch(node: Expression, expected: Type, flow: Flow): Branch {
    this.currentFlow = flow;
    const operand = this.operand(node, expected);
    return { ...operand, flow, mask: isInteger(operand.type) ? this.maskOf(operand) : undefined };
  }

  protected get isGeneric(): boolean {
    const names = this.currentFlow.contextualTypeArguments?.keys() ?? [];
    return [...names].some((name) => name !== "this");
  }

  /** A constant condition leaves the type as it is, except in generic code, where it chooses one. */
  private asIfBoth(node: TernaryExpression, taken: Operand, expected: Type): ExpressionRef {
    const flow = this.currentFlow;
    const isFixed = isInteger(taken.type) && !this.isGeneric;
    const type =
      isFixed && this.resolver.resolveExpression(node, flow, expected, ReportMode.Swallow);
    this.currentType = taken.type;
    return type && isInteger(type) && this.holds(type, taken)
      ? this.keepValue(taken, type)
      : taken.expr;
  }
}

/** One branch that is cut short is enough to spoil a mask. */
function eitherMask(a: Branch, b: Branch, type: Type): Mask | undefined {
  if (isSigned(type)) {
    const isSame = a.type === b.type && a.type === type && a.mask?.hasOnes === b.mask?.hasOnes;
    return isSame ? a.mask : undefined;
  }
  const inverted = [a, b].flatMap(({ mask, type }) =>
    mask?.hasOnes && !isSigned(type) ? mask : [],
  );
  return inverted.sort((p, q) => p.width - q.width)[0];
}
