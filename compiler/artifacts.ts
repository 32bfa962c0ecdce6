import type { Abi } from "../runtime/abi/abi.js";
import { toUtf8 } from "../runtime/protocol/bytes.js";
import { sha256Hex } from "../runtime/protocol/hash.js";

/** Everything that a build produces. Users see the first three; the tools use the rest. */
export interface Artifacts {
  wasm: Uint8Array;
  abi: Abi;
  warnings: string[];
  /** The name of each function of `wasm` that has a body, in order. */
  functionNames: string[];
  /**
   * The same contract unoptimised, with function names, failure messages and `console.log`. It
   * imports `fail` and `print` from the module `debug`: see internal/debug.ts in the SDK.
   */
  debug: {
    wasm: Uint8Array;
    sourceMap: string;
    /** Where each source of the map is on this machine. */
    paths: Record<string, string>;
  };
  /** The hash of each file that was read, and null for each that was looked for and not there. */
  inputs: Record<string, string | null>;
}

/** Each build publishes its inputs on this diagnostics channel, also if it fails. */
export const INPUTS_CHANNEL = "pchain-as:inputs";

export function hashText(text: string): string {
  return sha256Hex(toUtf8(text));
}
