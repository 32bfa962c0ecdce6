// In a static method `this` is the class that it was called on. AssemblyScript takes it for the class
// that declares the method, so each subclass that calls such a method gets a copy of its own.
import { CommonFlags, ElementKind, Function, NodeKind } from "assemblyscript";
import type { CallExpression, Element, ExpressionRef, Flow, Module, Node } from "assemblyscript";
import type { PropertyAccessExpression } from "assemblyscript";
import type { Overridable, SourceCall } from "../base.js";
import { DispatchLayer } from "./dispatch.js";
import { nodesOf } from "../../sources/tree.js";

/** Private in AssemblyScript's typings. */
interface ThisResolver {
  lookupThisExpression(node: Node, flow: Flow, ...rest: unknown[]): Element | null;
}

export class StaticsLayer extends DispatchLayer {
  private readonly receivers = new Map<Function, Element>();

  override compile(): Module {
    const resolver = this.resolver as unknown as ThisResolver;
    const lookUpThis = resolver.lookupThisExpression.bind(resolver);
    resolver.lookupThisExpression = (node, flow, ...rest) => {
      const declaring = lookUpThis(node, flow, ...rest);
      // A callback has the `this` of the method that it is written in.
      let method = flow.sourceFunction;
      while (method.flow.outer) method = method.flow.outer.sourceFunction;
      return this.receivers.get(method.original) ?? declaring;
    };
    return super.compile();
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const receiver = this.subclassCalling(instance, node);
    const target = receiver ? this.copyFor(instance, receiver) : instance;
    return super.compileCallDirect(target, args, node, ...rest);
  }

  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [{ kind, name, parent }, , , , owner] = args;
    const isStatic = kind === ElementKind.Global && owner && this.isAuthored(owner.range);
    const receiver = isStatic ? this.lookUp(owner) : null;
    if (receiver?.kind === ElementKind.ClassPrototype && receiver !== parent) {
      this.unit.warn(
        owner!.range,
        `${receiver.name} shares ${name} with ${parent.name}, where in TypeScript this would give it its own. Declare it in ${receiver.name} too, or assign ${parent.name}.${name}.`,
      );
    }
    return super.makeAssignment(...args);
  }

  private subclassCalling(method: Function, call: Node): Element | undefined {
    const body = method.prototype.bodyNode;
    if (!method.is(CommonFlags.Static) || !body || !this.isAuthored(body.range)) return undefined;
    const access = call.kind === NodeKind.Call ? (call as CallExpression).expression : call;
    if (access.kind !== NodeKind.PropertyAccess) return undefined;
    const receiver = this.lookUp((access as PropertyAccessExpression).expression);
    const isSubclass = receiver?.kind === ElementKind.ClassPrototype && receiver !== method.parent;
    const usesThis =
      isSubclass && nodesOf(method.declaration).some(({ kind }) => kind === NodeKind.This);
    return usesThis ? receiver : undefined;
  }

  private copyFor(method: Function, receiver: Element): Function {
    const suffix = `<${receiver.internalName}>`;
    const known = this.program.instancesByName.get(method.internalName + suffix);
    if (known) return known as Function;
    const { name, prototype, typeArguments, signature, contextualTypeArguments: types } = method;
    const copy = new Function(name + suffix, prototype, typeArguments, signature, types);
    this.receivers.set(copy, receiver);
    return copy;
  }
}
