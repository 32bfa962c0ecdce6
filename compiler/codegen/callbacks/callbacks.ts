// Callbacks that are passed straight to a method of an array. Those methods keep no callback, so
// these may capture: see captures.ts.
import { ArrowKind, CommonFlags, Constraints, ElementKind, FlowFlags } from "assemblyscript";
import { FieldFlags, isTypeOmitted, Node, NodeKind, ParameterKind } from "assemblyscript";
import { ReportMode, Signature, Type } from "assemblyscript";
import type {
  Class,
  Element,
  Expression,
  ExpressionRef,
  Flow,
  Function,
  FunctionExpression,
  FunctionPrototype,
  Module,
  Property,
  PropertyAccessExpression,
} from "assemblyscript";
import { libraryClassName } from "../../model/type-names.js";
import { nodesOf, unparenthesized } from "../../sources/tree.js";
import type { SourceCall } from "../base.js";
import { annotated, inferTypeArgument, resultOf } from "./callback-types.js";
import { MistakesLayer } from "../mistakes.js";
import { forwardingArrow } from "./signatures.js";

const ARRAY = /^(Static|Uint8Clamped|(Int|Uint|Float)\d+)?Array$/;

/** These are private in the resolver's typings. */
type KeywordLookups = Record<
  "lookupThisExpression" | "lookupSuperExpression",
  (node: Node, flow: Flow, ...rest: unknown[]) => Element | null
>;

export class CallbacksLayer extends MistakesLayer {
  override compile(): Module {
    this.inferFromCallbacks();
    this.shareThisWithArrows();
    return super.compile();
  }

  override compileCallDirect(...call: SourceCall): ExpressionRef {
    const [instance, [first, ...others], node, array, constraints] = call;
    const [expected, ...otherTypes] = instance.signature.parameterTypes;
    const signature = takesCallback(instance.prototype) && expected!.getSignature();
    const callback = signature && first && this.asCallback(first, signature);
    if (!callback || !array || others.length !== otherTypes.length) {
      return super.compileCallDirect(...call);
    }

    // The operands may use or change the captured variables, so they come first.
    const { module, currentFlow: flow } = this;
    const types = [instance.signature.thisType!, ...otherTypes];
    const values = others.map((one, index) =>
      this.compileExpression(one, otherTypes[index]!, Constraints.ConvImplicit),
    );
    const operands = [array, ...values];
    this.markResults(instance.name, callback);
    const nested = this.expectNested(
      callback,
      node.isAccessOnSuper ? undefined : obstacleIn(instance),
    );
    const pointer = this.compileExpression(callback, expected!, Constraints.ConvImplicit);
    const compileCall = ([target, ...rest]: ExpressionRef[]): ExpressionRef => {
      const args = [pointer, ...rest].map((value, index) =>
        Node.createCompiledExpression(value, [expected!, ...otherTypes][index]!, node.range),
      );
      return super.compileCallDirect(instance, args, node, target, constraints);
    };
    if (nested.captured.size === 0) return compileCall(operands);

    if ([...nested.captured.keys()].some(({ name }) => name === "this")) this.useThis(callback);
    const temporaries = types.map((type) => flow.getTempLocal(type));
    const [before, after] = this.exchange(nested);
    const steps = temporaries.map(({ index }, at) => module.local_set(index, operands[at]!, false));
    const value = compileCall(
      temporaries.map((one) => module.local_get(one.index, one.type.toRef())),
    );
    const type = this.currentType;
    if (type === Type.void) return module.block(null, [...steps, ...before, value, ...after]);
    const { index } = flow.getTempLocal(type);
    steps.push(...before, module.local_set(index, value, false), ...after);
    return module.block(null, [...steps, module.local_get(index, type.toRef())], type.toRef());
  }

  /** Where nothing says what an arrow function gives, its body does. */
  override compileFunctionExpression(
    node: FunctionExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const { parameters, returnType } = node.declaration.signature;
    if (type === Type.auto && isTypeOmitted(returnType)) {
      const types = parameters
        .filter(({ parameterKind }) => parameterKind === ParameterKind.Default)
        .flatMap((parameter) => annotated(parameter.type, this.currentFlow) ?? []);
      const result = types.length === parameters.length && resultOf(node, types, this.currentFlow);
      if (result) type = Signature.create(this.program, types, result).type;
    }
    return super.compileFunctionExpression(node, type, constraints);
  }

  /** A function that is named instead, and takes fewer arguments than it gets, is wrapped in one. */
  private asCallback(argument: Expression, expected: Signature): FunctionExpression | undefined {
    const node = unparenthesized(argument);
    if (node.kind === NodeKind.Function) return node as FunctionExpression;
    const element = this.lookUp(node);
    const isFunction = element?.kind === ElementKind.FunctionPrototype;
    if (isFunction && element.is(CommonFlags.Instance)) return undefined;
    const isVariable = node.kind === NodeKind.Identifier;
    const actual = isFunction
      ? (element as FunctionPrototype).functionTypeNode.parameters
      : isVariable && this.typeOf(node)?.getSignature()?.parameterTypes;
    if (!actual || actual.length >= expected.parameterTypes.length) return undefined;
    return forwardingArrow(node, actual.length);
  }

  /** In a constructor, a callback may use no field that has no value yet. */
  private useThis(callback: FunctionExpression): void {
    const flow = this.currentFlow;
    if (!flow.sourceFunction.is(CommonFlags.Constructor)) return;
    const nodes = nodesOf(callback);
    const uses = nodes.filter(({ kind }) => kind === NodeKind.This || kind === NodeKind.Super);
    const isReadyField = (node: Node): boolean => {
      const owner =
        node.kind === NodeKind.PropertyAccess && (node as PropertyAccessExpression).expression;
      if (!owner || !uses.includes(owner)) return false;
      return flow.isThisFieldFlag(
        this.lookUp(node as Expression) as Property,
        FieldFlags.Initialized,
      );
    };
    flow.set(FlowFlags.AccessesThis);
    if (nodes.filter(isReadyField).length === uses.length) return;
    this.checkFieldInitializationInFlow(flow.sourceFunction.parent as Class, flow, callback);
  }

  private inferFromCallbacks(): void {
    const { resolver, unit } = this;
    const infer = resolver.maybeInferCall.bind(resolver);
    resolver.maybeInferCall = (call, method, flow, mode = ReportMode.Report) => {
      const [first] = call.args;
      const isOpen = method.is(CommonFlags.Generic) && !call.typeArguments && takesCallback(method);
      if (!isOpen || !first || unparenthesized(first).kind !== NodeKind.Function) {
        return infer(call, method, flow, mode);
      }
      const type = inferTypeArgument(call, method, flow, ReportMode.Swallow);
      if (!type) {
        // A mistake in the callback is the likely cause.
        inferTypeArgument(call, method, flow, mode);
        return infer(call, method, flow, mode);
      }
      if (type !== Type.void) return resolver.resolveFunction(method, [type], new Map(), mode);
      if (mode === ReportMode.Report) {
        unit.error(first.range, "This callback returns nothing. Return a value, or use forEach.");
      }
      return null;
    };
  }

  private shareThisWithArrows(): void {
    const lookups = this.resolver as unknown as KeywordLookups;
    const hostOf = (flow: Flow): Flow => {
      const nested = this.nested.get(flow.sourceFunction);
      const isArrow = nested && nested.node.declaration.arrowKind !== ArrowKind.None;
      return isArrow ? hostOf(nested.host) : flow;
    };
    for (const name of ["lookupThisExpression", "lookupSuperExpression"] as const) {
      const lookUp = lookups[name].bind(lookups);
      lookups[name] = (node, flow, ...rest) => lookUp(node, hostOf(flow), ...rest);
    }
  }
}

/** Whether this is a method of a standard array that starts with a callback. */
function takesCallback(method: FunctionPrototype): boolean {
  const owner = method.is(CommonFlags.Instance) ? method.getBoundClassOrInterface() : null;
  const isArray = owner !== null && ARRAY.test(libraryClassName(owner.type) ?? "");
  return isArray && method.functionTypeNode.parameters[0]?.type.kind === NodeKind.FunctionType;
}

/** An override could keep the callback, also one that only another of the methods calls. */
function obstacleIn({ prototype }: Function): string | undefined {
  const members = [...prototype.getBoundClassOrInterface()!.members!.values()];
  const overridden = members.find(
    (member) =>
      member.kind === ElementKind.FunctionPrototype &&
      member.is(CommonFlags.Overridden) &&
      takesCallback(member as FunctionPrototype),
  );
  return overridden && `A subclass overrides ${overridden.name}, and could keep it for later.`;
}
