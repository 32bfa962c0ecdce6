// AssemblyScript's code generator with our layers on top. Each layer extends the one beneath it, and
// its header says what it mends or adds. From the bottom:
//
//   core        whose code is being compiled
//   sdk/        static-data, variant-casts, variants, intrinsics, messages, lean-library
//   integers/   small-integers
//   flow/       narrowing, loops
//   integers/   conversions, arithmetic, masks, bits, operators, ternaries, updates
//   flow/       conditions, comparisons
//   callbacks/  signatures
//   containers  arrays, and what may be assigned
//   scope/      dispatch, statics, subtypes, construction, early-reads, targets, evaluation-order,
//               defaults, scope
//   callbacks/  captures, callback-results
//   mistakes    what AssemblyScript would crash on
//   callbacks/  callbacks
//   identity    objects that are compared by identity
//   recording   the call graph, for the checks
//   sdk/        questions, stale, thrown
//   parts/      bases, fixed-parts, guards, receivers
//   changes     changes in place, for the checks
//   text        whether strings can be UTF-8
import type { FunctionPrototype, Module } from "assemblyscript";
import { ENTRY_POINT } from "../glue/entry-point.js";
import type { Mode } from "../unit.js";
import { useSmallHeaders } from "./sdk/static-data.js";
import { TextLayer } from "./text.js";

export class Generator extends TextLayer {
  override compile(): Module {
    useSmallHeaders(this.program);
    return super.compile();
  }

  /** A contract exports what the host calls, whatever its entry file exports. */
  override compileModuleExports(): void {
    const { declaration } = this.model.declarations.contract;
    const entryPoint = this.program.getElementByDeclaration(declaration)!.getMember(ENTRY_POINT);
    const exports = {
      alloc: this.sdkFunction("internal/heap/alloc"),
      entrypoint: this.resolver.resolveFunction(entryPoint as FunctionPrototype, null)!,
    };
    for (const [name, instance] of Object.entries(exports)) {
      this.compileFunction(instance);
      this.module.addFunctionExport(instance.internalName, name);
    }
    this.finishExports();
  }

  /** The mode to translate in again, if the finished code needs more than its own gave it. */
  get widerMode(): Mode | undefined {
    const { mode } = this.unit;
    const classIds = mode.classIds || this.usesClassIds || this.usesVariants;
    const utf8 = mode.utf8 && !this.needsUtf16;
    return classIds === mode.classIds && utf8 === mode.utf8
      ? undefined
      : { ...mode, classIds, utf8 };
  }

  /** Whether any code asks an object for its class, by `instanceof` or a virtual call. */
  get usesClassIds(): boolean {
    return this.pendingInstanceOf.size > 0 || this.overrideStubs.size > 0;
  }
}
