import { channel } from "node:diagnostics_channel";
import { setFlagsFromString } from "node:v8";
import { PchainError } from "../runtime/protocol/errors.js";
import { readTextFile } from "../runtime/workspace/text-file.js";
import { type Artifacts, INPUTS_CHANNEL } from "./artifacts.js";
import { readCached, writeCached } from "./cache.js";
import { BuildError, describeCrash } from "./errors.js";
import type { Diagnostic } from "./errors.js";
import { findEntry } from "./sources/entry.js";
import { Seen } from "./sources/seen.js";
import { checkToolchainUnchanged } from "./toolchain.js";

/** Builds an entry file, and notes in `seen` all that it reads or looks for. */
export type Compile = (file: string, seen: Seen) => Promise<Artifacts>;

export interface BuildOptions {
  isFresh?: boolean;
  /** Is told what the outcome depends on, also if that is an error. */
  seen?: Seen;
  compile?: Compile;
}

/** A build with all that the tools need, from the cache if nothing has changed. */
export async function buildContract(
  source: string,
  { isFresh = false, seen, compile = compileHere }: BuildOptions = {},
): Promise<Artifacts & { name: string }> {
  const [lookedFor, read] = [new Seen(), new Seen()];
  try {
    const { name, file } = findEntry(source, lookedFor);
    checkToolchainUnchanged();
    const cached = !isFresh && readCached(file);
    if (cached) read.add(cached.inputs);
    const artifacts = cached || (await compile(file, read));
    if (!cached) writeCached(file, artifacts);
    return { name, ...artifacts };
  } finally {
    lookedFor.add(read.stamps);
    seen?.add(lookedFor.stamps);
    channel(INPUTS_CHANNEL).publish(lookedFor.stamps);
  }
}

export const compileHere: Compile = async (file, seen) => {
  // Loading AssemblyScript and binaryen takes most of a second.
  const { buildArtifacts } = await import("./pipeline.js");
  try {
    return buildArtifacts(file, seen);
  } catch (error) {
    if (error instanceof PchainError) throw error;
    throw Object.assign(new BuildError([atContract(file, describeCrash(error))]), { cause: error });
  }
};

/**
 * For a process that only builds. V8 would spend more time on optimising binaryen than dozens of
 * builds gain by it.
 */
export function skipWasmOptimiser(): void {
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}

/** The optimiser knows no lines, so the contract as a whole takes the blame. */
function atContract(file: string, message: string): Diagnostic {
  const lines = readTextFile(file).split("\n");
  const index = Math.max(
    0,
    lines.findIndex((line) => /^\s*@contract\b/.test(line)),
  );
  return { file, line: index + 1, column: 1, message, excerpt: lines[index]!, length: 1 };
}
