import { PchainError } from "../runtime/protocol/errors.js";
import { readTextFile } from "../runtime/workspace/text-file.js";
import type { Artifacts } from "./artifacts.js";
import { readCached, writeCached } from "./cache.js";
import { BuildError, describeCrash } from "./errors.js";
import type { Diagnostic } from "./errors.js";
import { findEntry } from "./sources/entry.js";

/** A build with all that the tools need, from the cache if nothing has changed. */
export async function buildContract(
  source: string,
  { isFresh = false } = {},
): Promise<Artifacts & { name: string }> {
  const { name, file } = findEntry(source);
  const cached = !isFresh && readCached(file);
  if (cached) return { name, ...cached };

  // Loading AssemblyScript and binaryen takes most of a second.
  const { buildArtifacts } = await import("./pipeline.js");
  try {
    const artifacts = buildArtifacts(file);
    writeCached(file, artifacts);
    return { name, ...artifacts };
  } catch (error) {
    if (error instanceof PchainError) throw error;
    throw Object.assign(new BuildError([atContract(file, describeCrash(error))]), { cause: error });
  }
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
