// A command that failed or was observed can be run again from the state that it met, to find out
// more about it.
import type { ExecutionOptions } from "../execution/context.js";
import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";

export interface Diagnostics extends Pick<ExecutionOptions, "observer" | "substitute"> {
  /** Lifts the gas limit, for a substitute that needs more than the code that it stands for. */
  hasSpareGas?: boolean;
}

/** Unoptimised code needs a few times the gas. Local limits still bound the time that it takes. */
const SPARE_GAS = 10_000_000_000n;

type Rerun = (options: ExecutionOptions, spareGas: bigint) => Outcome;

const reruns = new WeakMap<Outcome, [Rerun, ExecutionOptions]>();

/** `rerun` must change nothing. It is kept for as long as `outcome` is. */
export function rememberRun(outcome: Outcome, rerun: Rerun, options: ExecutionOptions): void {
  reruns.set(outcome, [rerun, options]);
}

/** Replaying `outcome` will be replaying `original`. */
export function aliasReplay(outcome: Outcome, original: Outcome): void {
  const rerun = reruns.get(original);
  if (rerun) reruns.set(outcome, rerun);
}

/** Lets `outcome`, which came from a node, be replayed as a run here that ended the same way. */
export function shareReplay(outcome: Outcome, twin: Outcome | undefined): void {
  if (twin?.exitCode !== outcome.exitCode || twin.gasUsed !== outcome.gasUsed) return;
  if (twin.error) outcome.error ??= twin.error;
  aliasReplay(outcome, twin);
}

/** Like `shareReplay`, for a view, which can as well be run here afterwards. */
export async function findReplay(
  outcome: Outcome,
  runHere: () => Outcome | Promise<Outcome>,
): Promise<void> {
  try {
    if (!reruns.has(outcome)) shareReplay(outcome, await runHere());
  } catch (error) {
    // The node's answer stands, with or without an explanation.
    if (!(error instanceof PchainError)) throw error;
  }
}

/**
 * Runs the whole transaction or view of an outcome again, on a copy of its state and in the same
 * block. Undefined if the outcome neither failed nor was observed in this process.
 */
export function replay(outcome: Outcome, diagnostics: Diagnostics): Outcome | undefined {
  const [rerun, options] = reruns.get(outcome) ?? [];
  const { observer, substitute, hasSpareGas } = diagnostics;
  return rerun?.({ ...options, observer, substitute }, hasSpareGas ? SPARE_GAS : 0n);
}
