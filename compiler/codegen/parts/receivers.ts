// The classes of the contract and its groups are all known before any code is compiled. So a call of
// a method that they override goes straight to the override, and needs no class ids.
import { CommonFlags, Node, NodeKind } from "assemblyscript";
import type { CallExpression, Class, Expression, ExpressionRef } from "assemblyscript";
import type { Function, PropertyAccessExpression } from "assemblyscript";
import {
  argumentsNeeded,
  canOverride,
  implementationsOf,
  memberName,
} from "../../model/overrides.js";
import type { CompiledCall, Overridable, SourceCall } from "../base.js";
import { GuardsLayer } from "./guards.js";

export class ReceiversLayer extends GuardsLayer {
  /** The nodes with which a setter is called on `super`. */
  private readonly assignedOnSuper = new WeakSet<Node>();

  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [, , , node, owner] = args;
    if (owner?.kind === NodeKind.Super) this.assignedOnSuper.add(node);
    return super.makeAssignment(...args);
  }

  /** Keeps a method that never runs out of the call graph. */
  override compileCallDirect(...[method, args, node, ...rest]: SourceCall): ExpressionRef {
    const target = this.soleTarget(method, node);
    const isAlike =
      target?.signature.returnType === method.signature.returnType &&
      target.signature.requiredParameters === method.signature.requiredParameters &&
      target.signature.parameterTypes.length === method.signature.parameterTypes.length &&
      canOverride(target, method);
    return super.compileCallDirect(isAlike ? target : method, args, node, ...rest);
  }

  override makeCallDirect(...[method, args, node, dropped]: CompiledCall): ExpressionRef {
    const target = this.soleTarget(method, node);
    if (!target) return super.makeCallDirect(method, args, node, dropped);
    const { returnType } = method.signature;
    const { parameterTypes, returnType: own } = target.signature;
    const problem = mismatch(method, target, args!.length - 1);
    if (problem) {
      this.currentType = returnType;
      return this.refuse(problem, target.identifierNode.range);
    }
    // An override may ignore arguments, which are evaluated all the same.
    const steps: ExpressionRef[] = [];
    const taken = 1 + parameterTypes.length;
    const given = args!.length > taken ? this.holdArguments(method, args!, steps) : args!;
    const result = this.callExactly(target, given.slice(0, taken), node);
    const isSame = own === returnType || own.isReference;
    steps.push(isSame ? result : this.convertExpression(result, own, returnType, false, node));
    this.currentType = returnType;
    return this.module.flatten(steps, returnType.toRef());
  }

  private callExactly(target: Function, args: ExpressionRef[], { range }: Node): ExpressionRef {
    const self = Node.createSuperExpression(range);
    const onSuper = Node.createPropertyAccessExpression(self, target.identifierNode, range);
    if (!target.is(CommonFlags.Set) || !target.is(CommonFlags.Overridden)) {
      return super.makeCallDirect(target, args, onSuper);
    }
    // The node of a setter's call is its value, so it cannot say that the call is on `super`.
    this.compileFunction(target);
    target.unset(CommonFlags.Overridden);
    const call = super.makeCallDirect(target, args, onSuper);
    target.set(CommonFlags.Overridden);
    return call;
  }

  /** What a call of an overridden method runs, if it is on a stored object and can run only one thing. */
  private soleTarget(method: Function, node: Node): Function | undefined {
    if (!method.is(CommonFlags.Overridden) || method.is(CommonFlags.Stub)) return undefined;
    const classes = this.objectClasses.get(method.parent as Class);
    // The stub that evaluates default arguments goes on to the method that they belong to.
    if (!classes || node === method.declaration.name) return undefined;
    const receiver = receiverIn(node, method);
    if (receiver?.kind === NodeKind.Super) return undefined;
    if (method.is(CommonFlags.Set) && this.assignedOnSuper.has(node)) return undefined;

    const written = classes.length > 1 && receiver ? this.typeOf(receiver)?.getClass() : null;
    const possible = (written && this.objectClasses.get(written)) ?? classes;
    const implementations = implementationsOf(method);
    const [target, ...others] = new Set(possible.map((one) => implementations.get(one)));
    return others.length === 0 ? target : undefined;
  }
}

/** The `a` of `a.method()` or `a.getter`. A setter and `toString` are called with other nodes. */
function receiverIn(node: Node, method: Function): Expression | undefined {
  const access = node.kind === NodeKind.Call ? (node as CallExpression).expression : node;
  if (access.kind !== NodeKind.PropertyAccess || method.is(CommonFlags.Set)) return undefined;
  const { expression, property } = access as PropertyAccessExpression;
  return property.text === method.declaration.name.text ? expression : undefined;
}

function mismatch(method: Function, target: Function, count: number): string | undefined {
  if (!canOverride(target, method)) {
    return `${memberName(target)} does not have the types of ${memberName(method)}, which it stands for. Make them the same.`;
  }
  if (count >= argumentsNeeded(target)) return undefined;
  const { name } = target.prototype.functionTypeNode.parameters[argumentsNeeded(target) - 1]!;
  return `A call of ${memberName(method)} leaves ${name.text} out. Give it a default here too.`;
}
