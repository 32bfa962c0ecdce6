// The target of an assignment is evaluated once, and before the value. AssemblyScript evaluates it
// twice in `items[next()] += 1`, and compiles `tail!.next = tail = link` knowing what comes after.
import {
  CommonFlags,
  ElementKind,
  Node,
  NodeKind,
  OperatorKind,
  Token,
  Type,
} from "assemblyscript";
import type { BinaryExpression, Class, Constraints, ElementAccessExpression } from "assemblyscript";
import type { Expression, ExpressionRef, PropertyAccessExpression } from "assemblyscript";
import type { UnaryPostfixExpression, UnaryPrefixExpression } from "assemblyscript";
import { isAssignment } from "../../integers/flags.js";
import type { Overridable } from "../base.js";
import { freeNames } from "./bindings.js";
import { descendantsOf, unparenthesized } from "../../sources/tree.js";
import { EarlyReadsLayer } from "./early-reads.js";
import { STEPS } from "../integers/updates.js";

const SIMPLE_NODES = [NodeKind.Identifier, NodeKind.This, NodeKind.Super, NodeKind.Literal];

const isComputed = ({ kind }: Expression): boolean => !SIMPLE_NODES.includes(kind);

export class TargetsLayer extends EarlyReadsLayer {
  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    if (!isAssignment(node)) return super.compileBinaryExpression(node, type, c);
    const { operator, left, right, range } = node;
    const mustHold = operator === Token.Equals ? isChangedBy(right) : isComputed;
    return this.withHeldTarget(left, mustHold, (target) => {
      const held = Node.createBinaryExpression(operator, target, right, range);
      return super.compileBinaryExpression(target === left ? node : held, type, c);
    });
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    const { operator, operand, range } = node;
    if (!STEPS.has(operator)) return super.compileUnaryPrefixExpression(node, type, c);
    return this.withHeldTarget(operand, isComputed, (target) => {
      const held = Node.createUnaryPrefixExpression(operator, target, range);
      return super.compileUnaryPrefixExpression(held, type, c);
    });
  }

  override compileUnaryPostfixExpression(
    { operator, operand, range }: UnaryPostfixExpression,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    return this.withHeldTarget(operand, isComputed, (target) => {
      const held = Node.createUnaryPostfixExpression(operator, target, range);
      return super.compileUnaryPostfixExpression(held, type, c);
    });
  }

  /** The value of `a[i] = x` is `x`. AssemblyScript reads `a[i]` back, which a class may define. */
  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [target, value, type, node, owner, index, keepsValue] = args;
    const getter = index && (target.parent as Class).lookupOverload(OperatorKind.IndexedGet);
    const isOwn = getter && this.isAuthored(getter.declaration.range);
    if (!keepsValue || !isOwn || getter.signature.returnType !== type) {
      return super.makeAssignment(...args);
    }
    const { module } = this;
    const held = this.currentFlow.getTempLocal(type).index;
    const kept = module.local_tee(held, value, false, type.toRef());
    const assignment = super.makeAssignment(target, kept, type, node, owner, index, false);
    const isVoid = this.currentType === Type.void;
    this.currentType = type;
    const steps = [isVoid ? assignment : module.drop(assignment)];
    return module.block(null, [...steps, module.local_get(held, type.toRef())], type.toRef());
  }

  /** If the object or the index of `target` must be held, both are evaluated first. */
  private withHeldTarget(
    target: Expression,
    mustHold: (part: Expression) => boolean,
    compile: (target: Expression) => ExpressionRef,
  ): ExpressionRef {
    const node = unparenthesized(target);
    const parts = this.isAuthored(node.range) ? this.partsOf(node) : [];
    if (!parts.some(mustHold)) return compile(target);
    const steps: ExpressionRef[] = [];
    const [object, index] = parts.map((part) =>
      isComputed(part) || part.kind === NodeKind.Identifier ? this.hold(part, steps) : part,
    );
    const { property, range } = node as PropertyAccessExpression;
    const result = compile(
      index
        ? Node.createElementAccessExpression(object!, index, range)
        : Node.createPropertyAccessExpression(object!, property, range),
    );
    return this.module.block(null, [...steps, result], this.currentType.toRef());
  }

  private partsOf(target: Expression): Expression[] {
    if (target.kind === NodeKind.ElementAccess) {
      const { expression, elementExpression } = target as ElementAccessExpression;
      return [expression, elementExpression];
    }
    const member = target.kind === NodeKind.PropertyAccess ? this.lookUp(target) : null;
    const hasObject = member?.is(CommonFlags.Instance) && member.kind !== ElementKind.Global;
    return hasObject ? [(target as PropertyAccessExpression).expression] : [];
  }
}

/** A test of whether `value` assigns a variable that some other expression reads. */
function isChangedBy(value: Expression): (part: Expression) => boolean {
  return (part) =>
    descendantsOf(value).some((node) => {
      if (node.kind !== NodeKind.Binary || !isAssignment(node as BinaryExpression)) return false;
      const assigned = unparenthesized((node as BinaryExpression).left).range.toString();
      return freeNames(part).some(({ text }) => text === assigned);
    });
}
