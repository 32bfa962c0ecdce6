// A receipt does not say which contract made a log. For the logs of a run in this process, this does.
import type { Address } from "../protocol/address.js";
import type { Log } from "../protocol/receipt.js";

export interface Emitter {
  address: Address;
  /** What was at that address then. */
  code: Uint8Array;
}

// A WeakMap would slow each transaction that logs by a tenth.
const EMITTER = Symbol("emitter");

/** It is not enumerable, so the log still equals the one that a node gives. */
export function rememberEmitter(log: Log, emitter: Emitter): void {
  Object.defineProperty(log, EMITTER, { value: emitter });
}

/** Undefined for a log that came from a node. */
export function emitterOf(log: Log & { [EMITTER]?: Emitter }): Emitter | undefined {
  return log[EMITTER];
}
