import { sleep } from "#platform/timers";

/** How long a client waits for a receipt. */
export const DEFAULT_TIMEOUT_MS = 120_000;

/** All waiting between requests goes through one of these, so that a test need not wait. */
export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<unknown>;
}

export const REAL_CLOCK: Clock = { now: () => Date.now(), sleep: (ms) => sleep(ms) };
