// What a matcher is given: a client's call, or the outcome of a `Chain` or `Client` method.
import { CallError } from "../../runtime/contract/call-error.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { quote } from "../../runtime/protocol/text.js";

function isOutcome(value: unknown): value is Outcome {
  return typeof value === "object" && value !== null && "exitCode" in value && "logs" in value;
}

/** `user` names the matcher or function, for the error. */
export async function outcomeOf(received: unknown, user: string): Promise<Outcome> {
  const { outcome } = Object(received) as { outcome?: unknown };
  const found: unknown = await (typeof outcome === "function" ? outcome() : received);
  if (isOutcome(found)) return found;
  throw new PchainError(
    `${user} needs a call or its outcome, got ${quote(found)}. Pass the call without awaiting it, as in await expect(token.transfer(bob, 5n)).…`,
  );
}

/** A call that failed has no logs, gas or balances worth comparing: its own error says more. */
export async function successOf(received: unknown, user: string): Promise<Outcome> {
  const origin = new Error();
  const outcome = await outcomeOf(received, user);
  if (outcome.exitCode === "Success") return outcome;
  await received;
  throw new CallError("The call", outcome, origin);
}
