// A failed command can be run again from the state that it met, to find out more about it.
import type { ExecutionOptions } from "../execution/context.js";
import type { Outcome } from "../protocol/receipt.js";

export type Diagnostics = Pick<ExecutionOptions, "observer" | "substitute">;

type Rerun = (options: ExecutionOptions) => Outcome;

const failures = new WeakMap<Outcome, [Rerun, ExecutionOptions]>();

/** `rerun` must change nothing. It is kept for as long as `outcome` is. */
export function rememberFailure(outcome: Outcome, rerun: Rerun, options: ExecutionOptions): void {
  failures.set(outcome, [rerun, options]);
}

/** Lets `outcome`, which came from a node, be replayed as the dry run that foresaw it. */
export function shareReplay(outcome: Outcome, foreseen: Outcome): void {
  const failure = failures.get(foreseen);
  if (failure) failures.set(outcome, failure);
}

/**
 * Runs the transaction or view of a failed outcome again, on a copy of its state and in the same
 * block. Undefined if the outcome did not fail in this process.
 */
export function replay(outcome: Outcome, diagnostics: Diagnostics): Outcome | undefined {
  const [rerun, options] = failures.get(outcome) ?? [];
  return rerun?.({ ...options, observer: undefined, ...diagnostics });
}
