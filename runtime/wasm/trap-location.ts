import { Emitter } from "./emitter.js";
import { instrument } from "./instrument.js";
import { ADDED_IMPORTS } from "./metering.js";
import type { WasmModule } from "./module.js";

export interface CodeLocation {
  functionIndex: number;
  /** Of the instruction, in the contract's own bytes: what a source map is keyed by. */
  offset: number;
}

const FRAME = /wasm-function\[(\d+)\]:0x([0-9a-f]+)/g;

/**
 * Where in `module` a trap that an observer was shown arose, innermost first. `isTraced` says
 * whether that observer had `functionStack`. `Error.stackTraceLimit` bounds how much is known.
 */
export function trapLocations(trap: Error, module: WasmModule, isTraced = false): CodeLocation[] {
  const out = new Emitter();
  const moved: { from: number; to: number }[] = [];
  instrument(
    module,
    { isTraced, onInstruction: ({ offset }) => moved.push({ from: offset, to: out.length }) },
    out,
  );
  // The frames of the contracts that called this one lie below its own `runEntrypoint`.
  const [ownFrames = ""] = (trap.stack ?? "").split("runEntrypoint");
  return [...ownFrames.matchAll(FRAME)].flatMap(([, index, address]) => {
    const functionIndex = Number(index) - ADDED_IMPORTS;
    const body = module.functions[functionIndex - module.imports.length];
    if (!body) return [];
    const position = parseInt(address!, 16);
    const offset = moved.findLast(({ to }) => to <= position)?.from ?? 0;
    return [{ functionIndex, offset: Math.max(offset, body.codeStart) }];
  });
}
