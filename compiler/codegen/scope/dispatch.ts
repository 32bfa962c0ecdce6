// A virtual call runs the method of the object's own class, with that method's default arguments.
// AssemblyScript fills in the defaults before it looks at the object, and finds only the members
// that a class declares beside its `implements`, so its dispatch gives way to this one.
import { CommonFlags, Constraints, DecoratorFlags, ElementKind, Function } from "assemblyscript";
import { Node, NodeKind, Signature, SwitchBuilder } from "assemblyscript";
import { BinaryOp, Type, TypeRef } from "assemblyscript";
import type { CallExpression, Class, ExpressionRef } from "assemblyscript";
import type { Module, PropertyAccessExpression, Range } from "assemblyscript";
import { objectClassesOf } from "../../model/classes.js";
import {
  allowOtherParameterCounts,
  argumentsNeeded,
  canOverride,
  describeMismatch,
  implementationsOf,
  memberName,
} from "../../model/overrides.js";
import type { CompiledCall, Overridable } from "../base.js";
import { ContainersLayer } from "../containers.js";

declare module "../base.js" {
  interface Overridable {
    ensureOverrideStub(method: Function): Function;
    finalizeOverrideStub(method: Function): void;
  }
}

/** Takes the calls of `method` that have a certain number of arguments. */
interface Dispatcher {
  method: Function;
  stub: Function;
  /** One of those calls. */
  range: Range;
  /** The code that calls each implementation, and the classes that have it. */
  cases: Map<Function, { call: ExpressionRef; classes: Set<Class> }>;
}

export class DispatchLayer extends ContainersLayer {
  private readonly dispatchers = new Map<string, Dispatcher>();
  /** The nodes with which a setter is called on `super`. */
  private readonly superAssignments = new WeakSet<Node>();
  private isFinished = false;

  override compile(): Module {
    const { resolver } = this;
    resolver.resolveOverrides = (method) => [
      ...new Set([...implementationsOf(method).values()].filter((one) => one !== method)),
    ];
    allowOtherParameterCounts(resolver);
    return super.compile();
  }

  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [, , , node, owner] = args;
    if (owner?.kind === NodeKind.Super) this.superAssignments.add(node);
    return super.makeAssignment(...args);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const isVirtual =
      instance.is(CommonFlags.Overridden) ||
      (instance.is(CommonFlags.Instance) && instance.parent.kind === ElementKind.Interface);
    if (!isVirtual || instance.is(CommonFlags.Stub)) {
      return super.makeCallDirect(instance, args, node, dropped);
    }
    if (this.isDirect(instance, node)) {
      return super.makeCallDirect(instance, args, onSuper(instance, node.range), dropped);
    }
    const stub = this.dispatcherFor(instance, args!.length - 1, node.range);
    return this.makeCallDirect(stub, args, node, dropped);
  }

  override ensureOverrideStub(method: Function): Function {
    return this.dispatcherFor(method, method.signature.parameterTypes.length, this.userRange);
  }

  /** Compiling an implementation can bring more classes and calls, so all are finished together. */
  override finalizeOverrideStub(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    for (let known = -1; known !== this.progress;) {
      known = this.progress;
      for (const dispatcher of this.dispatchers.values()) this.addCases(dispatcher);
      this.completeFunctionTable();
    }
    for (const dispatcher of this.dispatchers.values()) this.emit(dispatcher);
    for (const method of this.overrideStubs) this.warnOfGaps(method);
  }

  /** Whether this is in the user's code or a package's, and not in the toolchain's. */
  protected isAuthored({ source }: Range): boolean {
    const file = this.unit.files.get(source);
    return file !== undefined && !this.unit.sources.isBuiltIn(file);
  }

  private get progress(): number {
    return this.program.managedClasses.size + this.dispatchers.size + this.functionTable.length;
  }

  /** A setter and `toString` are called with the node of a value, which says nothing of them. */
  private isDirect(method: Function, node: Node): boolean {
    // The stub that evaluates default arguments goes on to the method that they belong to.
    if (node === method.declaration.name) return true;
    if (method.is(CommonFlags.Set)) return this.superAssignments.has(node);
    if (!node.isAccessOnSuper) return false;
    const access = node.kind === NodeKind.Call ? (node as CallExpression).expression : node;
    return (access as PropertyAccessExpression).property.text === method.declaration.name.text;
  }

  private dispatcherFor(method: Function, count: number, range: Range): Function {
    const { parameterTypes, returnType, thisType } = method.signature;
    const suffix = count === parameterTypes.length ? "@override" : `@override${count}`;
    const known = this.dispatchers.get(method.internalName + suffix);
    if (known) return known.stub;
    const given = parameterTypes.slice(0, count);
    const stub = new Function(
      method.name + suffix,
      method.prototype,
      method.typeArguments,
      Signature.create(this.program, given, returnType, thisType, count),
      method.contextualTypeArguments,
    );
    stub.set(CommonFlags.Stub | CommonFlags.Compiled);
    stub.unset(CommonFlags.Overridden);
    stub.decoratorFlags = DecoratorFlags.None;
    this.dispatchers.set(method.internalName + suffix, { method, stub, range, cases: new Map() });
    this.overrideStubs.add(method);
    // Until every class is known, something must stand under this name.
    this.define(stub, this.module.unreachable());
    return stub;
  }

  private addCases(dispatcher: Dispatcher): void {
    const { method, cases } = dispatcher;
    const add = (target: Function): Set<Class> => {
      if (!cases.has(target)) {
        cases.set(target, { call: this.forward(dispatcher, target), classes: new Set() });
      }
      return cases.get(target)!.classes;
    };
    if (method.prototype.bodyNode) add(method);
    for (const [instance, target] of implementationsOf(method)) add(target).add(instance);
  }

  private forward({ method, stub, range }: Dispatcher, target: Function): ExpressionRef {
    const { module, currentFlow } = this;
    if (!canOverride(target, method)) {
      return this.refuse(describeMismatch(target, method), target.identifierNode.range);
    }
    const flow = (this.currentFlow = stub.flow.fork());
    const { parameterTypes, returnType } = method.signature;
    const locals = stub.localsByIndex.slice(0, 1 + stub.signature.parameterTypes.length);
    const steps: ExpressionRef[] = [];
    // Where the target has no default, the one that the caller saw serves.
    for (let index = locals.length - 1; index < argumentsNeeded(target); index++) {
      const parameter = method.prototype.functionTypeNode.parameters[index];
      if (!parameter?.initializer) break;
      const { name, initializer } = parameter;
      const type = parameterTypes[index]!;
      const value = this.compileExpression(initializer, type, Constraints.ConvImplicit);
      const local = flow.addScopedLocal(name.text, type);
      steps.push(this.makeAssignment(local, value, type, initializer, null, null, false));
      locals.push(local);
    }
    const args = locals
      .slice(0, 1 + target.signature.parameterTypes.length)
      .map(({ index, type }) => module.local_get(index, type.toRef()));
    if (args.length <= target.signature.requiredParameters) {
      const { name } = target.prototype.functionTypeNode.parameters[args.length - 1]!;
      steps.push(this.refuse(`A call may leave ${name.text} out. Give it a default.`, name.range));
    } else {
      const node = onSuper(target, range);
      this.superAssignments.add(node);
      const result = this.makeCallDirect(target, args, node);
      const own = target.signature.returnType;
      const isSame = own === returnType || own.isReference;
      steps.push(isSame ? result : this.convertExpression(result, own, returnType, false, node));
    }
    this.currentFlow = currentFlow;
    return module.flatten(steps, returnType.toRef());
  }

  /** AssemblyScript does this once, before the overrides have added their functions. */
  private completeFunctionTable(): void {
    const { functionTable, currentFlow } = this;
    functionTable.forEach((instance, index) => {
      const { requiredParameters, parameterTypes } = instance.signature;
      if (instance.is(CommonFlags.Stub)) return;
      this.currentFlow = instance.flow;
      if (instance.is(CommonFlags.Overridden)) {
        functionTable[index] = this.ensureOverrideStub(instance);
      } else if (requiredParameters < parameterTypes.length) {
        functionTable[index] = this.ensureVarargsStub(instance);
      }
    });
    this.currentFlow = currentFlow;
  }

  private emit({ method, stub, cases }: Dispatcher): void {
    const { module, program } = this;
    const { returnType } = method.signature;
    const idOffset = program.totalOverhead - program.OBJECTInstance.offsetof("rtId");
    const self = module.local_get(0, TypeRef.I32);
    const header = module.binary(BinaryOp.SubI32, self, module.i32(idOffset));
    const builder = new SwitchBuilder(module, module.load(4, false, header, TypeRef.I32));
    for (const [target, { call, classes }] of cases) {
      if (target === method) continue;
      const code = returnType === Type.void ? [call, module.return()] : [module.return(call)];
      for (const { id } of classes) builder.addCase(id, code);
    }
    const choice = builder.render(stub.flow.getTempLocal(Type.u32).index);
    const otherwise = cases.get(method)?.call ?? module.unreachable();
    module.removeFunction(stub.internalName);
    this.define(stub, module.block(null, [choice, otherwise], returnType.toRef()));
  }

  /** AssemblyScript lets a getter pass for a field, and an abstract class's subclass off its interface. */
  private warnOfGaps(method: Function): void {
    const implemented = implementationsOf(method);
    for (const instance of objectClassesOf(method.getBoundClassOrInterface()!)) {
      if (implemented.has(instance)) continue;
      const use = method.is(CommonFlags.Set) ? "assigning" : "using";
      this.unit.warn(
        instance.identifierNode.range,
        `${instance.prototype.name} has nothing for ${use} ${memberName(method)}, so that fails the call. Add the member.`,
      );
    }
  }

  private define(stub: Function, body: ExpressionRef): void {
    const { paramRefs, resultRefs } = stub.signature;
    const locals = stub.getNonParameterLocalTypes().map((type) => type.toRef());
    stub.ref = this.module.addFunction(stub.internalName, paramRefs, resultRefs, locals, body);
  }
}

/** `super.method`, which AssemblyScript calls without dispatch. */
function onSuper({ identifierNode }: Function, range: Range): Node {
  return Node.createPropertyAccessExpression(
    Node.createSuperExpression(range),
    identifierNode,
    range,
  );
}
