// The events of a `Chain` in this process, where the emitter of every log is known.
import type { Chain } from "../chain/chain.js";
import {
  type KeptLogs,
  type LogEntry,
  type LogHistory,
  newestFirst,
} from "../chain/log-history.js";
import { emitterOf } from "../execution/emitters.js";
import { PchainError } from "../protocol/errors.js";
import { min } from "../protocol/u64.js";
import { type EventQuery, forkProblem, type FoundEvent } from "./event-query.js";
import { isMeantAlike } from "./events.js";
import { ChainResetError, type Watch } from "./watch.js";

function eventsIn(query: EventQuery, { height, hash, logs }: LogEntry): FoundEvent[] {
  const { subject, from = 0n } = query;
  return logs.flatMap((log, position) => {
    const emitter = emitterOf(log);
    const event = height >= from && emitter?.address === subject.address && query.decode(log);
    if (!event) return [];
    const verified = isMeantAlike(subject, emitter.code, log, event.name);
    return { ...event, height, hash, position, verified };
  });
}

function forgottenError(height: bigint): PchainError {
  return new PchainError(
    `A Chain keeps only its recent logs, and has dropped those up to height ${height}. Start above it, or use a node, which keeps them all.`,
  );
}

function checkKept({ forgotten }: KeptLogs, from = 0n): void {
  if (forgotten && from <= forgotten.height) throw forgottenError(forgotten.height);
}

export function listOnChain(query: EventQuery, { kept }: LogHistory, to: bigint): FoundEvent[] {
  checkKept(kept, query.from);
  const entries = [...newestFirst(kept)].filter(({ height }) => height <= to);
  return entries.reverse().flatMap((entry) => eventsIn(query, entry));
}

/** What a chain has gained, oldest first, and the oldest entry that a revert took from it. */
function changes(before: KeptLogs, after: KeptLogs): { added: LogEntry[]; undone?: LogEntry } {
  const [olds, news] = [newestFirst(before), newestFirst(after)];
  let [old, fresh] = [olds.next().value, news.next().value];
  const added: LogEntry[] = [];
  let undone: LogEntry | undefined;
  while (old !== fresh) {
    if (fresh && fresh.id > (old?.id ?? 0)) {
      added.push(fresh);
      fresh = news.next().value;
    } else if (old!.id <= (after.forgotten?.id ?? 0)) break;
    else [undone, old] = [old, olds.next().value];
  }
  return { added: added.reverse(), undone };
}

/** It sets no timer: the chain wakes it. */
export function watchChain(query: EventQuery, history: LogHistory, watch: Watch): void {
  let seen = history.kept;
  if (query.from !== undefined) {
    checkKept(seen, query.from);
    seen = { newerBytes: 0, forgotten: seen.forgotten };
  }
  const problem = forkProblem(query.from, (query.network as Chain).fork?.height);
  if (problem) queueMicrotask(() => watch.tell(problem));
  let isBusy = false;
  async function catchUp(): Promise<void> {
    while (seen !== history.kept && !watch.signal.aborted) {
      const [before, after] = [seen, history.kept];
      const { added, undone } = changes(before, after);
      seen = after;
      if (undone) watch.tell(new ChainResetError(min(undone.height, (added[0] ?? undone).height)));
      const lastSeen = before.newer ?? before.forgotten;
      if (after.forgotten && after.forgotten.id > (lastSeen?.id ?? 0)) {
        watch.tell(forgottenError(after.forgotten.height));
      }
      await watch.deliver(added.flatMap((entry) => eventsIn(query, entry)));
    }
    isBusy = false;
  }
  const wake = (): void => {
    // Not at once: a simulation is about to be undone, and a listener may send a transaction.
    if (!isBusy) queueMicrotask(() => void catchUp());
    isBusy = true;
  };
  history.watchers.add(wake);
  watch.signal.addEventListener("abort", () => history.watchers.delete(wake));
  wake();
}
