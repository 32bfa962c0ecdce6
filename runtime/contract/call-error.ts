import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";
import { printable } from "../protocol/text.js";

/** Why a call failed, in its source's terms. */
export interface Explanation {
  reason: string;
  /** Innermost first, each as `name (file:line:column)`. */
  frames: string[];
}

type Explainer = (outcome: Outcome) => Explanation | undefined;

let explainer: Explainer | undefined;

/** Only the testkit has the debug builds that can explain a failure. */
export function setExplainer(explain: Explainer): void {
  explainer = explain;
}

/** A contract's method failed. Whatever it had changed is undone, but its gas is paid. */
export class CallError extends PchainError {
  /** In tests, the contract's own message. A receipt has none. */
  readonly reason!: string;
  readonly outcome!: Outcome;

  /** @param origin Made where the call was, so that the stack ends there. */
  constructor(title: string, outcome: Outcome, origin: { stack?: string }) {
    const { reason = outcome.error ?? outcome.exitCode, frames = [] } = explainer?.(outcome) ?? {};
    super(printable(`${title} failed: ${reason}`));
    // Not enumerable, or test runners would print them byte by byte under the message.
    Object.defineProperties(this, { reason: { value: reason }, outcome: { value: outcome } });
    this.stack = [
      `${this.name}: ${this.message}`,
      ...frames.map((frame) => `    at ${printable(frame)}`),
      ...(origin.stack ?? "").split("\n").slice(1),
    ].join("\n");
  }
}
