import type { Outcome } from "../protocol/receipt.js";

/** A call on its way. It resolves to what the method returns, or rejects with a `CallError`. */
export interface Pending<T, O extends Outcome = Outcome> extends Promise<T> {
  /** The exit code, gas, logs and events instead. A call that failed has these too, and is no error here. */
  outcome(): Promise<O>;
}

/**
 * `send` runs at once, so calls on a `Chain` happen in the order that they are written. `describe`
 * runs only if the outcome is asked for.
 */
export function pending<O extends Outcome, T, Described extends Outcome>(
  send: () => O | Promise<O>,
  finish: (outcome: O) => T,
  describe: (outcome: O) => Promise<Described>,
): Pending<T, Described> {
  const sent = (async () => send())();
  // Explaining a failure takes a replay, which a caller that only wants the outcome is spared.
  let finished: Promise<T> | undefined;
  const result = (): Promise<T> => (finished ??= sent.then(finish));
  let described: Promise<Described> | undefined;
  // A failure that nobody looks at must still surface, as an unhandled rejection.
  const settle = (): void => void (described || result());
  sent.then(settle, settle);
  return {
    [Symbol.toStringTag]: "Promise",
    then: (onValue, onError) => result().then(onValue, onError),
    catch: (onError) => result().catch(onError),
    finally: (onEnd) => result().finally(onEnd),
    outcome() {
      finished?.catch(() => {});
      return (described ??= sent.then(describe));
    },
  };
}
