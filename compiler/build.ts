import { PchainError } from "../runtime/protocol/errors.js";
import { printable } from "../runtime/protocol/text.js";
import type { Artifacts } from "./artifacts.js";
import { readCached, writeCached } from "./cache.js";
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
    const reason =
      error instanceof RangeError
        ? "its expressions or types nest too deeply. Split the longest ones"
        : `the compiler crashed (${String(error)}). Please report this, with the source`;
    throw new PchainError(printable(`Cannot build ${source}: ${reason}.`), { cause: error });
  }
}
