import type { Outcome } from "../protocol/receipt.js";

/** A call on its way. It resolves to what the method returns, or rejects with a `CallError`. */
export interface Pending<T> extends Promise<T> {
  /** The exit code, gas and logs instead. A call that failed has these too, and is no error here. */
  outcome(): Promise<Outcome>;
}

/** `send` runs at once, so calls on a `Chain` happen in the order that they are written. */
export function pending<O extends Outcome, T>(
  send: () => O | Promise<O>,
  finish: (outcome: O) => T,
): Pending<T> {
  const sent = (async () => send())();
  const result = sent.then(finish);
  const outcome = (): Promise<Outcome> => {
    result.catch(() => {});
    return sent;
  };
  return Object.assign(result, { outcome });
}
