// Size is gas: every call pays 25 per byte of code, which is about ten instructions' worth.
import binaryen from "assemblyscript/binaryen";
import { concatBytes } from "../../runtime/protocol/bytes.js";
import { readModule, SectionId } from "../../runtime/wasm/module.js";
import type { Settings } from "../toolchain.js";

export interface Optimised {
  wasm: Uint8Array;
  /** The name of each function that has a body, in the module's order. */
  functionNames: string[];
}

const FEATURES: Record<string, binaryen.Features> = {
  "bulk-memory": binaryen.Features.BulkMemory | binaryen.Features.BulkMemoryOpt,
  "sign-extension": binaryen.Features.SignExt,
};

const MAX_ROUNDS = 6;

/** `names` come apart from `wasm`, because binaryen breaks ties by name, and they hold file names. */
export function optimise(wasm: Uint8Array, names: string[], settings: Settings): Optimised {
  resetBinaryen(settings);
  const module = binaryen.readBinary(wasm);
  try {
    module.setFeatures(settings.enable.reduce<number>((all, name) => all | FEATURES[name]!, 0));
    // The optimiser works on a function again after each round of inlining, so this saves a third.
    module.runPasses(["duplicate-function-elimination", "inlining"]);
    let best: Optimised | undefined;
    for (let round = 0; round < (settings.converge ? MAX_ROUNDS : 1); round++) {
      module.optimize();
      const bytes = withoutDataCount(module.emitBinary());
      if (best && bytes.length >= best.wasm.length) break;
      best = { wasm: bytes, functionNames: remainingNames(module, names) };
    }
    return best!;
  } finally {
    module.dispose();
  }
}

/** Its options are global, and anything else in the process that runs binaryen or asc changes them. */
export function resetBinaryen({ optimizeLevel, shrinkLevel }: Settings): void {
  binaryen.setOptimizeLevel(optimizeLevel);
  binaryen.setShrinkLevel(shrinkLevel);
  binaryen.setDebugInfo(false);
  binaryen.setClosedWorld(true);
  binaryen.setLowMemoryUnused(false);
  binaryen.setZeroFilledMemory(false);
  binaryen.setFastMath(false);
  // A trap is how a contract refuses a call, so none may be optimised away.
  binaryen.setTrapsNeverHappen(false);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  binaryen.setAlwaysInlineMaxSize(2);
  binaryen.setFlexibleInlineMaxSize(20);
  binaryen.setOneCallerInlineMaxSize(-1);
  binaryen.setAllowInliningFunctionsWithLoops(false);
  binaryen.clearPassArguments();
  binaryen.clearPassesToSkip();
}

/** Binaryen adds this section for instructions that AssemblyScript does not generate. */
function withoutDataCount(wasm: Uint8Array): Uint8Array {
  const section = readModule(wasm).sections.find(({ id }) => id === SectionId.dataCount);
  return section
    ? concatBytes([wasm.subarray(0, section.start - 2), wasm.subarray(section.end)])
    : wasm;
}

/** The names of the functions that have bodies, in the module's order. */
export function namesOf(module: binaryen.Module): string[] {
  return Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  ).flatMap(({ name, body }) => (body ? [name] : []));
}

/** Binaryen names a nameless function by its position among those that are not imported. */
function remainingNames(module: binaryen.Module, names: string[]): string[] {
  return namesOf(module).map((name) => names[Number(/\d+/.exec(name)?.[0])] ?? name);
}
