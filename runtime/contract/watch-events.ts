import { logHistoryOf } from "../chain/log-history.js";
import { checkOptions } from "../chain/options.js";
import { mismatch } from "../protocol/json-shape.js";
import { watchChain } from "./chain-events.js";
import { EVENT_OPTIONS, EventQuery } from "./event-query.js";
import type { ContractEvent, Deployed, EventName, EventOptions } from "./event-query.js";
import { NodeWatcher } from "./node-watcher.js";
import { Watch } from "./watch.js";

const DEFAULT_INTERVAL_MS = 500;
const MAX_INTERVAL_MS = 3_600_000;

export interface WatchOptions<Name> extends EventOptions<Name> {
  /**
   * Hears once of each outage, of a `ChainResetError`, and of what the listener throws. Watching
   * goes on after all of them. The default prints them.
   */
  onError?(error: Error): unknown;
  /** How often a node is asked for its latest block, in milliseconds. The default is 500. */
  interval?: number;
}

/**
 * Gives `listener` each event of a contract once, in the chain's order: those from now on, or from
 * the height `from`. An async listener is waited for.
 *
 * @returns A function that stops it.
 * @example const stop = watchEvents(carrot, ({ fields }) => show(fields.amount), { name: "Minted" });
 */
export function watchEvents<
  Client extends Deployed,
  Name extends EventName<Client> = EventName<Client>,
>(
  contract: Client,
  listener: (event: ContractEvent<Client, NoInfer<Name>>) => unknown,
  options: WatchOptions<Name> = {},
): () => void {
  if (typeof listener !== "function") mismatch("The listener", "a function", listener);
  checkOptions(options, [...EVENT_OPTIONS, "onError", "interval"]);
  const { onError, interval = DEFAULT_INTERVAL_MS } = options;
  if (onError !== undefined && typeof onError !== "function") {
    mismatch("onError", "a function", onError);
  }
  if (typeof interval !== "number" || !(interval >= 1 && interval <= MAX_INTERVAL_MS)) {
    mismatch("interval", `from 1 to ${MAX_INTERVAL_MS} milliseconds`, interval);
  }
  const query = new EventQuery(contract, options);
  const watch = new Watch(query, listener as never, onError);
  const history = logHistoryOf(query.network);
  if (history) watchChain(query, history, watch);
  else void new NodeWatcher(query, watch, interval).run();
  return watch.stop;
}
