import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";
import { printable } from "../protocol/text.js";

/** Why a call failed, in its source's terms. */
export interface Explanation {
  reason: string;
  /** Innermost first, each as `name (file:line:column)`. */
  frames: string[];
  /** The line of the first frame. */
  excerpt: string;
}

type Explainer = (outcome: Outcome) => Explanation | undefined;

let explainer: Explainer | undefined;

/** Only the testkit has the debug builds that can explain a failure. */
export function setExplainer(explain: Explainer): void {
  explainer = explain;
}

export function canExplain(): boolean {
  return explainer !== undefined;
}

/** A contract's method failed. Whatever it had changed is undone, but its gas is paid. */
export class CallError extends PchainError {
  static override readonly name: string = "CallError";

  /** In tests, the contract's own message. A receipt has none. */
  readonly reason!: string;
  readonly outcome!: Outcome;

  /** @param origin Made by the function that the user called. The stack goes on from its caller. */
  constructor(title: string, outcome: Outcome, origin: Error) {
    const {
      reason = outcome.error ?? outcome.exitCode,
      frames = [],
      excerpt,
    } = explainer?.(outcome) ?? {};
    super(printable(`${title} failed: ${reason}`));
    // Not enumerable, or test runners would print them byte by byte under the message.
    Object.defineProperties(this, { reason: { value: reason }, outcome: { value: outcome } });
    // vitest prints this under the message. By itself it shows only the lines of modules.
    if (excerpt) Object.defineProperty(this, "codeFrame", { value: `\n${excerpt}` });
    this.stack = [
      `${this.name}: ${this.message}`,
      ...frames.map((frame) => `    at ${printable(frame)}`),
      ...(origin.stack ?? "").split("\n").slice(2),
    ].join("\n");
  }
}
