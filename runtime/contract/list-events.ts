import type { Chain } from "../chain/chain.js";
import { logHistoryOf } from "../chain/log-history.js";
import { checkOptions } from "../chain/options.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { mismatch } from "../protocol/json-shape.js";
import { max, min } from "../protocol/u64.js";
import { BlockReader } from "./block-reader.js";
import { listOnChain } from "./chain-events.js";
import { checkHeight, EVENT_OPTIONS, EventQuery, forkProblem } from "./event-query.js";
import type {
  ContractEvent,
  Deployed,
  EventName,
  EventOptions,
  FoundEvent,
} from "./event-query.js";

const MAX_BLOCKS = 100_000n;
const MAX_EVENTS = 1_000_000;
/** Behind a balancer, one node may lack a block that another has told the user of. */
const HEAD_TRIES = 4;

export interface ListOptions<Name> extends EventOptions<Name> {
  /** The last height, which is included. The default is the latest block's. */
  to?: bigint | number;
  /** Ends the listing, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Refuses a range that the chain does not have whole, since a part of it would look complete. */
function rangeOf(
  query: EventQuery,
  to: bigint | undefined,
  latest: bigint,
  forkHeight: bigint | undefined,
): [from: bigint, to: bigint] {
  const from = query.from ?? (forkHeight ?? -1n) + 1n;
  const problem = forkProblem(min(from, to ?? from), forkHeight);
  if (problem) throw problem;
  // One past the latest block is where someone who lists page by page goes on from.
  if (to === undefined ? from <= latest + 1n : to <= latest) return [from, to ?? latest];
  const [name, height] = to === undefined ? ["from", from] : ["to", to];
  throw new PchainError(
    `${name} is ${height}, but the latest block is at ${latest}. For blocks to come, use watchEvents.`,
  );
}

async function listOnNode(
  query: EventQuery,
  to: bigint | undefined,
  signal: AbortSignal,
): Promise<FoundEvent[]> {
  const reader = new BlockReader(query, signal);
  let latest = -1n;
  for (let tries = 0; tries < HEAD_TRIES && latest < (to ?? query.from ?? 0n); tries++) {
    latest = max(latest, (await reader.head()).height);
  }
  const [from, last] = rangeOf(query, to, latest, reader.forkHeight);
  if (last - from >= MAX_BLOCKS) {
    throw new PchainError(
      `One listing reads at most ${MAX_BLOCKS} blocks, and ${from} to ${last} is more. Give from and to, or use watchEvents with from, which has no limit.`,
    );
  }
  const found: FoundEvent[] = [];
  let previous: Hash | undefined;
  for await (const { height, hash, parent, events } of reader.blocks(from, last)) {
    if (previous && parent !== previous) {
      throw new PchainError("The chain was restarted or reverted during the listing. List again.");
    }
    previous = hash;
    for (const event of events) if (query.admits(event)) found.push(event);
    if (found.length > MAX_EVENTS) {
      throw new PchainError(
        `One listing holds at most ${MAX_EVENTS} events, and height ${height} takes it past that. List fewer blocks at a time.`,
      );
    }
  }
  return found;
}

/**
 * The events that a contract emitted in a range of blocks, in the chain's order. The default range
 * is the whole chain. It gives them all, or it fails.
 *
 * @example
 * for (const { fields, height } of await listEvents(carrot, { from: 100n, name: "Minted" })) {
 *   console.log(height, fields.amount);
 * }
 */
export async function listEvents<
  Client extends Deployed,
  Name extends EventName<Client> = EventName<Client>,
>(contract: Client, options: ListOptions<Name> = {}): Promise<ContractEvent<Client, Name>[]> {
  const { signal } = checkOptions(options, [...EVENT_OPTIONS, "to", "signal"]);
  const query = new EventQuery(contract, options);
  const [from, to] = [query.from ?? 0n, checkHeight(options.to, "to")];
  if (to !== undefined && from > to) throw new PchainError(`from is ${from}, after to, ${to}.`);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    mismatch("signal", "an AbortSignal", signal);
  }
  signal?.throwIfAborted();
  const history = logHistoryOf(query.network);
  if (history) {
    const chain = query.network as Chain;
    const [, last] = rangeOf(query, to, chain.height(), chain.fork?.height);
    return listOnChain(query, history, last).filter((event) => query.admits(event)) as never;
  }
  // Also ends the other lanes when one has failed.
  const reading = new AbortController();
  const end = (): void => reading.abort();
  signal?.addEventListener("abort", end);
  try {
    return (await listOnNode(query, to, reading.signal)) as never;
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener("abort", end);
    end();
  }
}
