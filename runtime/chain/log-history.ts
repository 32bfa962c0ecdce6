// The recent logs of a `Chain`, which keeps no old blocks to read them from.
import type { Hash } from "../protocol/hash.js";
import type { Log, ReceiptV2 } from "../protocol/receipt.js";

/** At least this much is kept, and at most twice as much. */
const GENERATION_BYTES = 16 * 2 ** 20;
/** About what the objects of a log, or of an entry, take beside their bytes. */
const OVERHEAD_BYTES = 400;

/** A transaction that succeeded and logged. */
export interface LogEntry {
  /** Higher for a later entry, also after a revert or `setHeight`. */
  readonly id: number;
  readonly height: bigint;
  readonly hash: Hash;
  readonly logs: Log[];
  readonly previous: LogEntry | undefined;
}

/** Two lists, newest first. Nothing in it ever changes, so a snapshot only has to hold it. */
export interface KeptLogs {
  readonly newer?: LogEntry;
  readonly older?: LogEntry;
  readonly newerBytes: number;
  /** The latest entry that was dropped to make room. */
  readonly forgotten?: Pick<LogEntry, "id" | "height">;
}

const histories = new WeakMap<object, LogHistory>();
let lastId = 0;

/** Undefined for anything but a `Chain`. */
export function logHistoryOf(network: object): LogHistory | undefined {
  return histories.get(network);
}

export function* newestFirst({ newer, older }: KeptLogs): Generator<LogEntry, undefined> {
  for (const first of [newer, older]) {
    for (let entry = first; entry; entry = entry.previous) yield entry;
  }
}

export class LogHistory {
  kept: KeptLogs = { newerBytes: 0 };
  /** Called in the middle of a change, so they must only take note. */
  readonly watchers = new Set<() => void>();

  constructor(chain: object) {
    histories.set(chain, this);
  }

  add(height: bigint, { hash }: { hash: Hash }, receipt: ReceiptV2): void {
    if (receipt.exitCode !== "Success") return;
    const logs: Log[] = [];
    for (const outcome of receipt.outcomes) for (const log of outcome.logs) logs.push(log);
    if (logs.length === 0) return;
    let { newer, older, newerBytes, forgotten } = this.kept;
    if (newerBytes >= GENERATION_BYTES) {
      forgotten = older && { id: older.id, height: older.height };
      [older, newer, newerBytes] = [newer, undefined, 0];
    }
    newerBytes += OVERHEAD_BYTES;
    for (const { topic, value } of logs) newerBytes += OVERHEAD_BYTES + topic.length + value.length;
    newer = { id: ++lastId, height, hash, logs, previous: newer };
    this.set({ newer, older, newerBytes, forgotten });
  }

  set(kept: KeptLogs): void {
    this.kept = kept;
    for (const wake of this.watchers) wake();
  }
}
