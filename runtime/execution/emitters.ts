// A receipt does not say which contract made a log. For the logs of a run in this process, this does.
import type { Address } from "../protocol/address.js";
import type { Log } from "../protocol/receipt.js";

export interface Emitter {
  address: Address;
  /** What was at that address then. */
  code: Uint8Array;
}

const emitters = new WeakMap<Log, Emitter>();

export function rememberEmitter(log: Log, emitter: Emitter): void {
  emitters.set(log, emitter);
}

/** Undefined for a log that came from a node. */
export function emitterOf(log: Log): Emitter | undefined {
  return emitters.get(log);
}
