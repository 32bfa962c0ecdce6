// The timestamp of a node's next block. It is in the store, so every process sees the same.
import type { Head } from "../chain/block-builder.js";
import * as c from "../protocol/codec.js";
import { readRecord, versioned } from "./history.js";
import type { Store } from "./store.js";

const MAX_TIMESTAMP = 2 ** 32 - 1;

/** How a control left the clock. */
export interface Clock {
  time: number;
  /** The machine's time at that moment, if the clock runs on from there. */
  runsSince?: number;
  /** The latest block's at that moment. The next one alone may go back in time. */
  height: bigint;
}

export const clockCodec = c.struct<Clock>({
  time: c.u32,
  runsSince: c.option(c.u32),
  height: c.u64,
});

const recordCodec = versioned(clockCodec);

export function machineTime(): number {
  return Math.floor(Date.now() / 1000);
}

export function readClock(store: Store): Clock | undefined {
  return readRecord(store, "clock", recordCodec);
}

export function writeClock(store: Store, clock: Clock | undefined): void {
  store.set("clock", clock && c.serialize(recordCodec, clock));
}

/** A running clock gives a later time than the parent's, as on the network, until a u32 is full. */
export function timeAfter(parent: Head, clock: Clock | undefined): number {
  const { time = 0, runsSince = 0, height } = clock ?? {};
  if (clock && clock.runsSince === undefined) return time;
  const least = height === parent.height ? time : parent.timestamp + 1;
  return Math.min(Math.max(time + machineTime() - runsSince, least), MAX_TIMESTAMP);
}
