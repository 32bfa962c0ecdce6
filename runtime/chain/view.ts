import type { ExecutionOptions } from "../execution/context.js";
import { view } from "../execution/transition.js";
import type { CommandOf } from "../protocol/command.js";
import type { OutcomeV2 } from "../protocol/receipt.js";
import type { WorldState } from "../state/world-state.js";
import { rememberRun } from "./replay.js";

export type ViewCall = Pick<CommandOf<"Call">, "target" | "method" | "arguments">;

/** A view whose outcome can be replayed, if it failed or was observed. */
export function runView(
  state: WorldState,
  call: ViewCall,
  gasLimit: bigint,
  options: ExecutionOptions,
): OutcomeV2 {
  const outcome = view(state, call, gasLimit, options);
  if (outcome.exitCode !== "Success" || options.observer) {
    const kept = state.fork();
    rememberRun(
      outcome,
      (again, spareGas) => view(kept, call, gasLimit + spareGas, again),
      options,
    );
  }
  return outcome;
}
