// Counts what each call ran, by replaying it on the coverage builds.
import type { CoverageBuild } from "../../compiler/coverage/map.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import type { KnownBuild } from "../debug/builds.js";
import { debugRun } from "../debug/debug-run.js";

/** One contract's counts, by probe. It is plain data, so that it can leave a worker. */
export interface Counts {
  files: CoverageBuild["files"];
  hits: number[];
}

const counted = new Map<KnownBuild, Counts & { wasm: Uint8Array }>();

export function addCoverageBuild(build: KnownBuild, coverage: CoverageBuild): void {
  const { wasm, files, probeCount } = coverage;
  counted.set(build, { wasm, files, hits: new Array<number>(probeCount).fill(0) });
}

export function countCoverage(outcome: Outcome): void {
  if (counted.size === 0) return;
  debugRun(outcome, (build) => {
    const { wasm, hits } = counted.get(build) ?? {};
    return wasm && { code: wasm, imports: { hit: (_memory, probe) => void hits![probe!]!++ } };
  });
}

/** The counts since the last time. */
export function collectCounts(): Counts[] {
  return Array.from(counted.values(), ({ files, hits }) => {
    const counts = { files, hits: [...hits] };
    hits.fill(0);
    return counts;
  });
}
