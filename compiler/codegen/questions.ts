// Answers the SDK's questions about the whole contract: see fields/questions.ts there.
import { Type, TypeRef } from "assemblyscript";
import type { Class, ExpressionRef, Function, Module } from "assemblyscript";
import type { Model } from "../model/model.js";
import type { Shape } from "../model/shapes.js";
import type { StoredField } from "../model/storage.js";
import { SDK } from "../sources/source-set.js";
import type { SourceCall } from "./base.js";
import { RecordingLayer } from "./recording.js";

const QUESTIONS = `${SDK}fields/questions/`;

/** Each of these asks whether a function of the SDK is used. A global holds the answer. */
const USES = new Map([
  ["watchesUnwrapOr", /^fields\/fallback\/watchUnwrapOr</],
  ["assignsCachers", /^collections\/cacher\/Cacher<.*#__assignTo$/],
]);

export class QuestionsLayer extends RecordingLayer {
  protected readonly compiledFunctions = new Set<Function>();
  /** The classes of all that is stored and can be changed in place. */
  protected readonly storedClasses = findStoredClasses(this.model);

  override compile(): Module {
    // Mutable for now, so that no condition is decided by them.
    for (const question of USES.keys()) {
      this.module.addGlobal(question, TypeRef.I32, true, this.module.i32(0));
    }
    return super.compile();
  }

  override compileFunction(instance: Function, force?: boolean): boolean {
    this.compiledFunctions.add(instance);
    return super.compileFunction(instance, force);
  }

  override compileCallDirect(...[instance, ...rest]: SourceCall): ExpressionRef {
    if (!instance.internalName.startsWith(QUESTIONS)) {
      return super.compileCallDirect(instance, ...rest);
    }
    this.currentType = Type.bool;
    if (USES.has(instance.name)) return this.module.global_get(instance.name, TypeRef.I32);
    const asked = instance.typeArguments![0]!.getClass();
    return this.module.i32(Number(asked !== null && this.storedClasses.has(asked)));
  }

  /** By now all of the contract's code has been compiled. */
  override initDefaultMemory(): void {
    for (const [question, path] of USES) {
      const answer = this.module.i32(Number(this.instancesOf(path).length > 0));
      this.module.removeGlobal(question);
      this.module.addGlobal(question, TypeRef.I32, false, answer);
    }
    super.initDefaultMemory();
  }

  /** The compiled functions whose path in the SDK matches. */
  protected instancesOf(path: RegExp): Function[] {
    return [...this.compiledFunctions].filter(
      ({ internalName }) =>
        internalName.startsWith(SDK) && path.test(internalName.slice(SDK.length)),
    );
  }
}

function findStoredClasses({ fields, types }: Model): Set<Class> {
  const found = new Set<Class>();

  function partsOf(shape: Shape): Type[] {
    if (shape.kind === "Result") return [shape.ok, shape.err];
    if (shape.kind === "Struct") {
      return shape.source.fields.map((field) => types.fieldType(shape.instance, field));
    }
    return "item" in shape ? [shape.item] : "value" in shape ? [shape.value] : [];
  }

  function visit(type: Type): void {
    const shape = types.shape(type);
    if (!["Collection", "Cacher", "Nullable"].includes(shape.kind)) {
      if (!types.isMutable(type) || found.has(type.getClass()!)) return;
      found.add(type.getClass()!);
    }
    partsOf(shape).forEach(visit);
  }

  function visitField({ shape, type, children }: StoredField): void {
    if (shape.kind === "Group") children.forEach(visitField);
    else visit(type);
  }

  fields.forEach(visitField);
  return found;
}
