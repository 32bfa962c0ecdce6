import type { Outcome } from "../../runtime/protocol/receipt.js";
import { describeTrap } from "../../runtime/wasm/instance.js";
import { type DebugRun, debugRun, type Position, type Print } from "./debug-run.js";
import { formatFrame, type SourceFrame } from "./locations.js";
import { describeMisuse } from "./misuse.js";

/** A place in a source, or a whole call of a contract whose source is not here. */
export type StackFrame = SourceFrame | { name: string; address: string };

export interface Diagnosis {
  /** Set if the call failed. */
  reason?: string;
  /** Innermost first, through every contract that was running. */
  stack: StackFrame[];
  /** What `console.log` was given. */
  prints: Print[];
}

const diagnoses = new WeakMap<Outcome, Diagnosis>();

function stackOf({ call, build, frames }: Position): StackFrame[] {
  const name = `${build?.abi.name ?? "contract"}.${call.method}`;
  const found = frames();
  if (found.length === 0) return [{ name, address: call.target }];
  const isInGlue = found.length === 1 && /^entrypoint$| \(/.test(found[0]!.name);
  return isInGlue ? [{ ...found[0]!, name }] : found;
}

function explain(outcome: Outcome, run: DebugRun | undefined): Omit<Diagnosis, "prints"> {
  const reason = outcome.error ?? outcome.exitCode;
  // A debug build that ends in another way has nothing true to say about this failure.
  if (!run?.failure || run.outcome?.exitCode !== outcome.exitCode) return { reason, stack: [] };
  const { message, trap, positions } = run.failure;
  const stack = positions.flatMap(stackOf);
  if (outcome.exitCode === "GasExhausted") {
    return {
      reason: `${reason} The stack shows the functions in which the slower debug build ran out.`,
      stack,
    };
  }
  const { build, call } = positions[0]!;
  const misuse = build?.debug && describeMisuse(build.abi, call);
  const isBare = build?.debug && trap.message === "unreachable";
  const fallback = isBare ? "An assert or throw with no message." : describeTrap(trap);
  return { reason: misuse ?? message ?? fallback, stack };
}

/** Why a call failed and what it printed, from a replay on the debug builds that are known. */
export function diagnose(outcome: Outcome): Diagnosis {
  let diagnosis = diagnoses.get(outcome);
  if (!diagnosis) {
    const run = debugRun(outcome);
    const failure = outcome.exitCode === "Success" ? { stack: [] } : explain(outcome, run);
    diagnoses.set(outcome, (diagnosis = { ...failure, prints: run?.prints ?? [] }));
  }
  return diagnosis;
}

export function formatStackFrame(frame: StackFrame): string {
  return "file" in frame ? formatFrame(frame) : `${frame.name} (${frame.address})`;
}
