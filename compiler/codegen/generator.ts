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
import type { FunctionPrototype, Module } from "assemblyscript";
import { ENTRY_POINT } from "../glue/entry-point.js";
import { ChangesLayer } from "./changes.js";
import { useSmallHeaders } from "./sdk/static-data.js";

export class Generator extends ChangesLayer {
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
  }

  /** Whether any code asks an object for its class, by `instanceof` or a virtual call. */
  get usesClassIds(): boolean {
    return this.pendingInstanceOf.size > 0 || this.overrideStubs.size > 0;
  }
}
