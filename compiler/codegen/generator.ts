// AssemblyScript's code generator with our layers on top, from the bottom:
//
//   core           whose code is being compiled
//   static-data    the initial memory
//   intrinsics     the SDK's questions about types
//   messages       failure messages and console.log, in the debug build only
//   lean-library   smaller routines, and literals decoded by the build
//   conversions    integers keep their values
//   arithmetic     overflow fails the call
//   operands       shifts, mixed signs, and wide integers on the right
//   updates        ++, --, compound assignment, for … of
//   comparisons    ==, and conditions
//   containers     arrays, and what may be assigned
//   recording      the call graph, for the checks
//   changes        changes in place, for the same
import type { FunctionPrototype, Module } from "assemblyscript";
import { ENTRY_POINT } from "../glue/entry-point.js";
import { ChangesLayer } from "./changes.js";
import { useSmallHeaders } from "./static-data.js";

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
