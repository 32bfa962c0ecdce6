import { loadWasi } from "#platform/wasmer";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import { WASI_MODULE } from "./instrument.js";

/** "wasmer" is wasmer-js; "native" is the platform's `WebAssembly`. Their receipts are the same. */
export type EngineName = "wasmer" | "native";

export interface Engine {
  readonly name: EngineName;
  instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance;
}

export const nativeEngine: Engine = {
  name: "native",
  instantiate: (module, imports) =>
    new WebAssembly.Instance(module, { ...imports, [WASI_MODULE]: { sched_yield: () => 0 } }),
};

/** A page's policy is reported as a CompileError too, which would blame the contract. */
export function checkCanCompile(): void {
  try {
    new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
  } catch (cause) {
    throw new PchainError(
      "WebAssembly may not be compiled here. Add 'wasm-unsafe-eval' to script-src in the page's Content-Security-Policy. A Client needs none if it is given a gasLimit.",
      { cause },
    );
  }
}

let wasmerEngine: Promise<Engine> | undefined;

async function loadWasmer(): Promise<Engine> {
  checkCanCompile();
  const WASI = await loadWasi();
  return {
    name: "wasmer",
    instantiate(module, imports) {
      const wasi = new WASI({});
      try {
        return wasi.instantiate(module, imports);
      } finally {
        // The WASI import is never called, and freeing it lets the instance be collected.
        wasi.free();
      }
    },
  };
}

export async function loadEngine(name: EngineName = "wasmer"): Promise<Engine> {
  if (name === "native") return nativeEngine;
  if (name === "wasmer") return (wasmerEngine ??= loadWasmer());
  throw new PchainError(`The engine must be "wasmer" or "native", got ${quote(name)}.`);
}
