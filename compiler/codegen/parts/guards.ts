// Puts the guard of a @nonReentrant method around each call of it: see internal/guards.ts in the SDK.
import { CommonFlags, DecoratorFlags, ElementKind, Type } from "assemblyscript";
import type { Class, ClassPrototype, ExpressionRef, Function } from "assemblyscript";
import type { DecoratorName } from "../../model/decorators.js";
import { inheritedDecorator, methodsOf } from "../../model/versions.js";
import type { Versions } from "../../model/versions.js";
import type { CompiledCall, Overridable, SourceCall } from "../base.js";
import { changeBody } from "../scope/bodies.js";
import { FixedPartsLayer } from "./fixed-parts.js";

const GUARDS = "internal/guards/";

declare module "../base.js" {
  interface Overridable {
    makeCallInline(
      instance: Function,
      args: ExpressionRef[] | null,
      self?: ExpressionRef,
      dropped?: boolean,
    ): ExpressionRef;
  }
}

export class GuardsLayer extends FixedPartsLayer {
  /** The internal names of the compiled methods that have `@init`, or override one that has. */
  readonly initMethods = new Set<string>();
  private readonly methodsByClass = new Map<ClassPrototype, Versions[]>();

  override compileCallDirect(...[instance, ...rest]: SourceCall): ExpressionRef {
    if (this.inherits(instance, "init")) this.initMethods.add(instance.internalName);
    if (this.inherits(instance, "nonReentrant")) instance.decoratorFlags &= ~DecoratorFlags.Inline;
    return super.compileCallDirect(instance, ...rest);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    if (this.inherits(instance, "init")) this.initMethods.add(instance.internalName);
    if (!this.inherits(instance, "nonReentrant")) {
      return super.makeCallDirect(instance, args, node, dropped);
    }
    instance.decoratorFlags &= ~DecoratorFlags.Inline;
    const steps: ExpressionRef[] = [];
    // The arguments may call out, and the method is not running until they have been evaluated.
    const held = this.holdArguments(instance, args ?? [], steps);
    const isView = this.inherits(instance, "view");
    const guard = (name: string): ExpressionRef =>
      super.makeCallDirect(this.sdkFunction(GUARDS + name), null, node);
    steps.push(guard(isView ? "checkGuard" : "enterGuard"));
    const call = super.makeCallDirect(instance, held, node);
    const { returnType } = instance.signature;
    const result = returnType === Type.void ? undefined : this.holdValue(call, returnType, steps);
    if (!result) steps.push(call);
    if (!isView) steps.push(guard("leaveGuard"));
    this.currentType = returnType;
    return this.module.block(null, result ? [...steps, result] : steps, returnType.toRef());
  }

  override makeCallInline(...args: Parameters<Overridable["makeCallInline"]>): ExpressionRef {
    this.refuseIfGuarded(args[0], "inlined");
    return super.makeCallInline(...args);
  }

  override ensureRuntimeFunction(
    instance: Function,
  ): ReturnType<Overridable["ensureRuntimeFunction"]> {
    if (this.inherits(instance, "init")) this.initMethods.add(instance.internalName);
    this.refuseIfGuarded(instance, "used as a value");
    return super.ensureRuntimeFunction(instance);
  }

  /** By now it is known whether the contract ever calls out. If not, nothing can come back in. */
  override initDefaultMemory(): void {
    const { module } = this;
    const [sendCall] = this.instancesOf(/^internal\/outgoing\/sendCall$/);
    const guards = this.instancesOf(/^internal\/guards\/(check|enter|leave)Guard$/);
    if (sendCall && guards.some(({ name }) => name === "enterGuard")) {
      const lock = this.sdkFunction(`${GUARDS}lockBeforeCall`);
      this.compileFunction(lock);
      const locking = module.call(lock.internalName, [], Type.void.toRef());
      const results = sendCall.signature.resultRefs;
      changeBody(module, sendCall, (body) => module.block(null, [locking, body], results));
    } else {
      for (const guard of guards) changeBody(module, guard, () => module.nop());
    }
    super.initDefaultMemory();
  }

  /** Evaluates the arguments of a call, `this` among them, in steps of their own. */
  protected holdArguments(
    { signature }: Function,
    args: ExpressionRef[],
    steps: ExpressionRef[],
  ): ExpressionRef[] {
    const { thisType, parameterTypes } = signature;
    const types = thisType ? [thisType, ...parameterTypes] : parameterTypes;
    return args.map((value, index) => this.holdValue(value, types[index]!, steps));
  }

  private holdValue(value: ExpressionRef, type: Type, steps: ExpressionRef[]): ExpressionRef {
    const { index } = this.currentFlow.getTempLocal(type);
    steps.push(this.module.local_set(index, value, false));
    return this.module.local_get(index, type.toRef());
  }

  private refuseIfGuarded(instance: Function, use: string): void {
    if (!this.inherits(instance, "nonReentrant")) return;
    this.refuse(`A @nonReentrant method cannot be ${use}, which would skip its guard. Call it.`);
  }

  /** Whether the method has the decorator, or overrides one that has. */
  private inherits(method: Function, decorator: DecoratorName): boolean {
    const { parent, declaration } = method;
    const owner = parent.kind === ElementKind.Class ? (parent as Class).prototype : parent;
    if (owner.kind !== ElementKind.ClassPrototype || method.is(CommonFlags.Stub)) return false;
    if (!this.isAuthored(declaration.range)) return false;
    const prototype = owner as ClassPrototype;
    if (!this.methodsByClass.has(prototype))
      this.methodsByClass.set(prototype, methodsOf(prototype));
    const versions = this.methodsByClass.get(prototype)!.find((all) => all.at(-1) === declaration);
    return inheritedDecorator(versions ?? [], [decorator]) !== undefined;
  }
}
