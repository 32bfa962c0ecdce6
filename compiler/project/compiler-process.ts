// The program of each of `Compilers`' processes: it builds the files that it is sent.
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Artifacts } from "../artifacts.js";
import { compileHere, skipWasmOptimiser } from "../build.js";
import { type Failure, toFailure } from "../errors.js";
import { Seen } from "../sources/seen.js";

export type Answer = {
  inputs: Artifacts["inputs"];
  /** The compiler threw, and may have left binaryen in any state. */
  hasCrashed?: boolean;
} & ({ artifacts: Artifacts } | { failure: Failure });

async function answer(file: string): Promise<Answer> {
  const seen = new Seen();
  try {
    return { artifacts: await compileHere(file, seen), inputs: seen.stamps };
  } catch (error) {
    const hasCrashed = !(error instanceof PchainError) || error.cause !== undefined;
    return { failure: toFailure(error), inputs: seen.stamps, hasCrashed };
  }
}

skipWasmOptimiser();
process.on("message", (file: string) => {
  // Whoever asked may have left, which is no error.
  void answer(file).then((message) => process.send!(message, () => undefined));
});
