import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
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

let wasmerEngine: Promise<Engine> | undefined;

/**
 * Loads the CommonJS bundle with `Request` and `Response` out of its sight. It would only test for
 * them, but that makes Node load all of `fetch`, which takes longer than wasmer-js itself.
 */
function requireWasmer(): typeof import("@wasmer/wasi") {
  const require = createRequire(import.meta.url);
  const filename = require.resolve("@wasmer/wasi");
  const scope = { exports: {}, module: { require }, Request: undefined, Response: undefined };
  const run = compileFunction(readFileSync(filename, "utf8"), Object.keys(scope), { filename });
  run(...Object.values(scope));
  return scope.exports as typeof import("@wasmer/wasi");
}

async function loadWasmer(): Promise<Engine> {
  const wasmer = requireWasmer();
  await wasmer.init();
  return {
    name: "wasmer",
    instantiate(module, imports) {
      const wasi = new wasmer.WASI({});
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
