import { LimitError, PchainError } from "../protocol/errors.js";
import { WasmError } from "./cursor.js";
import { nativeEngine } from "./engine.js";
import { asTrap, describeTrap, type Host } from "./instance.js";
import { Budget, DEFAULT_LIMITS } from "./limits.js";
import { loadProgram, runStart } from "./program.js";

/**
 * Why the network would refuse to deploy `code`, which must never change afterwards. Like the
 * network, this instantiates it once, with host functions that do nothing and return zero.
 */
export function deployProblem(code: Uint8Array, budget: Budget): string | undefined {
  const { codeBytes } = budget.limits;
  if (code.length > codeBytes) {
    throw new LimitError(
      "codeBytes",
      `The contract has ${code.length} bytes, more than ${codeBytes}.`,
    );
  }
  // The verdict is the same on any engine, and this one needs no set-up.
  const engine = nativeEngine;
  try {
    const program = loadProgram(code);
    const { imports } = program.module;
    const host: Host = {
      budget,
      invoke: (index) => (imports[index]!.signature.results[0] === "i64" ? 0n : 0),
    };
    const instance = program.acquire(engine, host);
    const trap = runStart(instance);
    program.release(engine, instance);
    return trap && `The contract's start function failed. ${describeTrap(trap)}`;
  } catch (error) {
    if (error instanceof WasmError) return error.message;
    asTrap(error);
    return "A data or element segment of the contract lies outside its memory or table.";
  }
}

/** The reason why a deploy would refuse `code`, or undefined if it would succeed. */
export function checkContract(code: Uint8Array): string | undefined {
  try {
    return deployProblem(new Uint8Array(code), new Budget(DEFAULT_LIMITS));
  } catch (error) {
    if (error instanceof PchainError) return error.message;
    throw error;
  }
}
