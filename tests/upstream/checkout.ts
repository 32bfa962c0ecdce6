import { readFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.env.PCHAIN_RUNTIME_DIR;

/** Why tests of ParallelChain's own compiled contracts cannot run, if they cannot. */
export const MISSING_CHECKOUT = folder
  ? undefined
  : "set PCHAIN_RUNTIME_DIR to a checkout of parallelchain-io/pchain-runtime to run its contracts";

export function rustContract(file: string): Buffer {
  return readFileSync(join(folder!, "tests", "contracts", file));
}
