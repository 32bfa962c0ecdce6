import { logHistoryOf } from "../chain/log-history.js";
import { checkOptions } from "../chain/options.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { mismatch } from "../protocol/json-shape.js";
import { BlockReader } from "./block-reader.js";
import { listOnChain } from "./chain-events.js";
import { checkHeight, EVENT_OPTIONS, EventQuery, type FoundEvent } from "./event-query.js";
import type { ContractEvent, Deployed, EventName, EventOptions } from "./event-query.js";

const MAX_BLOCKS = 100_000n;
const MAX_EVENTS = 1_000_000;

export interface ListOptions<Name> extends EventOptions<Name> {
  /** The last height, which is included. The default is the latest block's. */
  to?: bigint | number;
  /** Ends the listing, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A range that the chain has not reached would look complete, and later hold more. */
function checkReached(from: bigint, to: bigint | undefined, latest: bigint): bigint {
  // One past the latest block is where someone who lists page by page goes on from.
  if (to === undefined ? from <= latest + 1n : to <= latest) return to ?? latest;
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
  const { from = 0n } = query;
  const reader = new BlockReader(query, signal);
  const last = checkReached(from, to, (await reader.head()).height);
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
  const [{ from = 0n, network }, to] = [query, checkHeight(options.to, "to")];
  if (to !== undefined && from > to) throw new PchainError(`from is ${from}, after to, ${to}.`);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    mismatch("signal", "an AbortSignal", signal);
  }
  signal?.throwIfAborted();
  const history = logHistoryOf(network);
  if (history) {
    const events = listOnChain(query, history, checkReached(from, to, network.height() as bigint));
    return events.filter((event) => query.admits(event)) as never;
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
