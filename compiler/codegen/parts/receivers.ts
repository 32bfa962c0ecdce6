// The classes of the contract and its groups are all known before any code is compiled. So a call of
// a method that they override goes straight to the override, and needs no class ids. Where several
// of them share a base and override it differently, each gets its own copy of the base's methods.
import { ArrowKind, CommonFlags, Function, Node, NodeKind } from "assemblyscript";
import type { CallExpression, Class, Expression, ExpressionRef } from "assemblyscript";
import type { Flow, PropertyAccessExpression } from "assemblyscript";
import {
  argumentsNeeded,
  canOverride,
  describeMismatch,
  implementationsOf,
  memberName,
} from "../../model/overrides.js";
import type { CompiledCall, Overridable, SourceCall } from "../base.js";
import { GuardsLayer } from "./guards.js";

export class ReceiversLayer extends GuardsLayer {
  /** The node of a setter's call is its value. This gives the object that it is called on. */
  private readonly assignees = new WeakMap<Node, Expression>();
  /** For each copy of a method, the class of its `this`. */
  private readonly copies = new Map<Function, Class>();

  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [, , , node, owner] = args;
    if (owner) this.assignees.set(node, owner);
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
    // No node can say that a setter is called on `super`.
    this.compileFunction(target);
    target.unset(CommonFlags.Overridden);
    const call = super.makeCallDirect(target, args, onSuper);
    target.set(CommonFlags.Overridden);
    return call;
  }

  /** What a call on a stored object runs, if that is one thing, and needs saying. */
  private soleTarget(method: Function, node: Node): Function | undefined {
    const classes = this.objectClasses.get(method.parent as Class);
    if (!classes || this.copies.has(method)) return undefined;
    if (method.isAny(CommonFlags.Stub | CommonFlags.Constructor)) return undefined;
    // The stub that evaluates default arguments goes on to the method that they belong to.
    if (node === method.declaration.name) return undefined;

    const receiver = method.is(CommonFlags.Set)
      ? this.assignees.get(node)
      : receiverIn(node, method);
    const possible = (classes.length > 1 && receiver && this.classesOf(receiver)) || classes;
    const isVirtual = method.is(CommonFlags.Overridden) && receiver?.kind !== NodeKind.Super;
    const implementations = isVirtual ? implementationsOf(method) : undefined;
    const [target, ...others] = new Set(
      possible.map((one) => (implementations ? implementations.get(one) : method)),
    );
    if (!target || others.length > 0) return undefined;
    if (possible.length === 1 && this.needsCopies(target))
      return this.copyOfMethod(target, possible[0]!);
    return isVirtual ? target : undefined;
  }

  private classesOf(receiver: Expression): Class[] | undefined {
    const isSelf = receiver.kind === NodeKind.This || receiver.kind === NodeKind.Super;
    const self = isSelf ? this.methodAround(this.currentFlow) : undefined;
    const exact = self && this.copies.get(self);
    if (exact) return [exact];
    const type = self ? self.signature.thisType : this.typeOf(receiver);
    const written = type?.getClass();
    return written ? this.objectClasses.get(written) : undefined;
  }

  /** The function whose `this` the code sees. */
  private methodAround({ sourceFunction }: Flow): Function {
    const nested = this.nested.get(sourceFunction);
    const isArrow = nested && nested.node.declaration.arrowKind !== ArrowKind.None;
    return isArrow ? this.methodAround(nested.host) : sourceFunction.original;
  }

  /** Copies that turn out alike are merged again by the optimiser. */
  private needsCopies({ parent, declaration }: Function): boolean {
    const owner = parent as Class;
    return (
      this.objectClasses.get(owner)!.length > 1 &&
      this.isAuthored(declaration.range) &&
      [...owner.members!.values()].some((member) => member.is(CommonFlags.Overridden))
    );
  }

  private copyOfMethod(method: Function, receiver: Class): Function {
    const suffix = `<${receiver.internalName}>`;
    const known = this.program.instancesByName.get(method.internalName + suffix);
    if (known) return known as Function;
    const { name, prototype, typeArguments, signature, contextualTypeArguments: types } = method;
    const copy = new Function(name + suffix, prototype, typeArguments, signature, types);
    copy.unset(CommonFlags.Overridden);
    this.copies.set(copy, receiver);
    return copy;
  }
}

/** The `a` of `a.method()` or `a.getter`. `toString` is called with the node of a value. */
function receiverIn(node: Node, method: Function): Expression | undefined {
  const access = node.kind === NodeKind.Call ? (node as CallExpression).expression : node;
  if (access.kind !== NodeKind.PropertyAccess) return undefined;
  const { expression, property } = access as PropertyAccessExpression;
  return property.text === method.declaration.name.text ? expression : undefined;
}

function mismatch(method: Function, target: Function, count: number): string | undefined {
  if (!canOverride(target, method)) return describeMismatch(target, method);
  if (count >= argumentsNeeded(target)) return undefined;
  const { name } = target.prototype.functionTypeNode.parameters[argumentsNeeded(target) - 1]!;
  return `A call of ${memberName(method)} leaves ${name.text} out. Give it a default here too.`;
}
