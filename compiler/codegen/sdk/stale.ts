// Makes the use of an object fail once a re-entrant call has changed what it was read from: see
// fields/stale.ts in the SDK. Whether a contract needs that is known only when all of it has been
// compiled, so the checks are then put in front of the accessors, through which every use goes.
import { CommonFlags, Type, TypeRef } from "assemblyscript";
import type { Class, ExpressionRef, Function, PropertyPrototype } from "assemblyscript";
import { libraryClassName } from "../../model/type-names.js";
import { changeBody } from "../scope/bodies.js";
import { CONTAINERS, QuestionsLayer } from "./questions.js";

const VIEWS = ["ArrayBufferView", "DataView"];

/** A function of fields/stale.ts, and its arguments after the object. */
type Check = [name: string, ...args: ExpressionRef[]];

export class StaleLayer extends QuestionsLayer {
  override initDefaultMemory(): void {
    const [renewSlot] = this.instancesOf(/^fields\/refresh\/renewSlot$/);
    if (renewSlot && this.meetsOtherWrites && !this.unit.hasErrors) {
      const renewals = this.renewals();
      const slot = (): ExpressionRef => this.module.local_get(0, TypeRef.I32);
      for (const renewal of renewals) this.prepend(renewSlot, this.call(renewal, [slot()]));
      if (renewals.length > 0) this.addChecks();
    }
    super.initDefaultMemory();
  }

  /** A function for each kind of object that a slot of this contract can hold. */
  private renewals(): Function[] {
    const holders = this.instancesOf(/^fields\/(objects\/track|fallback\/watchUnwrapOr)<.*>$/);
    const values = new Set(
      holders.map((one) => this.sdkFunction("fields/refresh/renewValue", one.typeArguments)),
    );
    const nests = this.uses(/^collections\/nested\/attach$/);
    if (nests) values.add(this.sdkFunction("collections/nested/renewNested"));
    return [...values];
  }

  private addChecks(): void {
    const { module } = this;
    const { holdsReadings } = this;
    for (const instance of [...this.compiledFunctions]) {
      if (this.storesBytes && callsBackOverBytes(instance)) this.checkAfterwards(instance);
      const [name, ...args] = this.checkFor(instance, holdsReadings) ?? [];
      if (!name) continue;
      const check = this.sdkFunction(`fields/stale/${name}`);
      const object = this.call(check, [module.local_get(0, TypeRef.I32), ...args]);
      this.prepend(instance, module.local_set(0, object, false));
    }
  }

  private checkFor(instance: Function, holdsReadings: boolean): Check | undefined {
    const owner = instance.signature.thisType?.getClass();
    if (!owner) return undefined;
    const { module } = this;
    const className = libraryClassName(owner.type);
    const field = fieldOf(instance, owner);
    const reads = field && instance.is(CommonFlags.Get);

    if (this.storesBytes) {
      if (reads && VIEWS.includes(className ?? "")) return ["checkView"];
      if (className === "ArrayBuffer" && instance.name === "get:byteLength") return ["checkObject"];
    }
    const checkField = (): Check => [
      "checkField",
      module.i32(field!.memoryOffset),
      module.i32(field!.type.byteSize),
    ];
    if (!this.storedClasses.has(owner)) return undefined;
    if (className === "Option" || className === "Result") {
      return holdsReadings && reads && field.name !== "reading" ? checkField() : undefined;
    }
    // An array's length says nothing of its items, which are reached by `[]` or another field.
    if (reads && (className === undefined || (className === "Array" && field.name === "length_"))) {
      return checkField();
    }
    if (className === "Array" && instance.name === "__get") {
      const size = module.i32(owner.typeArguments![0]!.byteSize);
      return ["checkItem", module.local_get(1, TypeRef.I32), size];
    }
    const canChange = className === undefined || CONTAINERS.includes(className);
    return field && canChange ? ["checkObject"] : undefined;
  }

  /** The body moves to a function of its own, since it may return anywhere. */
  private checkAfterwards(instance: Function): void {
    const { module } = this;
    const { paramRefs, resultRefs, returnType, parameterTypes, thisType } = instance.signature;
    const name = `${instance.internalName}~unchecked`;
    const args = [thisType!, ...parameterTypes].map((type, at) =>
      module.local_get(at, type.toRef()),
    );
    const locals = instance.getNonParameterLocalTypes().map((type) => type.toRef());
    changeBody(module, instance, (body) => {
      module.addFunction(name, paramRefs, resultRefs, locals, body);
      const result = module.call(name, args, resultRefs);
      const checkView = this.sdkFunction("fields/stale/checkView");
      const view = this.call(checkView, [module.local_get(0, TypeRef.I32)]);
      if (returnType === Type.void) return module.block(null, [result, module.drop(view)]);
      // The condition is evaluated last, and a view is never zero.
      return module.select(result, this.makeZero(returnType), view);
    });
  }

  private get storesBytes(): boolean {
    return [...this.storedClasses].some(({ type }) => libraryClassName(type) === "Uint8Array");
  }

  /** Not `callSdk`, which would count as a call from the contract's top level. */
  private call(callee: Function, args: ExpressionRef[]): ExpressionRef {
    this.compileFunction(callee);
    return this.module.call(callee.internalName, args, callee.signature.returnType.toRef());
  }

  private prepend(instance: Function, statement: ExpressionRef): void {
    const { module } = this;
    const results = instance.signature.resultRefs;
    changeBody(module, instance, (body) => module.block(null, [statement, body], results));
  }
}

/** Such a method of a typed array finds the bytes once, though its callback may call out. */
function callsBackOverBytes({ signature: { thisType, parameterTypes }, ref }: Function): boolean {
  const base = thisType?.getClass()?.base;
  const isView = Boolean(base) && libraryClassName(base!.type) === "ArrayBufferView";
  return isView && ref !== 0 && Boolean(parameterTypes[0]?.getSignature());
}

/** The field of which `instance` is the getter or setter that AssemblyScript makes. */
function fieldOf(instance: Function, owner: Class): PropertyPrototype["instance"] {
  if (!instance.isAny(CommonFlags.Get | CommonFlags.Set)) return null;
  const { instance: property } = owner.getMember(
    instance.declaration.name.text,
  ) as PropertyPrototype;
  return property?.isField ? property : null;
}
