import type { Artifacts } from "../artifacts.js";
import { readCached, writeCached } from "../cache.js";
import { findEntry } from "../sources/entry.js";
import { Seen } from "../sources/seen.js";
import type { CoverageBuild } from "./map.js";

/** Cached with `artifacts`, the contract's ordinary build, so that both go out of date together. */
export async function buildForCoverage(
  source: string,
  artifacts: Artifacts,
): Promise<CoverageBuild> {
  const { file } = findEntry(source);
  const key = `coverage of ${file}`;
  const cached = readCached(key) as (Artifacts & { coverage: CoverageBuild }) | undefined;
  if (cached) return cached.coverage;
  const { generateCoverageBuild } = await import("./generator.js");
  const entry = { ...artifacts, coverage: generateCoverageBuild(file) };
  // The sources were read anew, perhaps after a save.
  if (!new Seen(artifacts.inputs).hasChanged()) writeCached(key, entry);
  return entry.coverage;
}
