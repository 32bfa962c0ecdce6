// Reads a range of a node's blocks in order, a few at a time. The RPC has no filter for logs.
import type { Address } from "../protocol/address.js";
import type { Block, BlockHeader } from "../protocol/block.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { min } from "../protocol/u64.js";
import type { Client } from "../rpc/client.js";
import { isPassing, RpcError } from "../rpc/errors.js";
import type { Queries } from "../rpc/queries.js";
import { BlockEvents } from "./block-events.js";
import type { EventQuery, FoundEvent } from "./event-query.js";

/** The most requests that are open at once. */
const LANES = 8;
const MAX_STRETCH = 64n;
/** The pause doubles each time. */
const RETRIES = 7;
const FIRST_PAUSE_MS = 25;
/** For a node that lets each request time out. */
const MAX_RETRYING_MS = 45_000;

export interface ReadBlock {
  height: bigint;
  hash: Hash;
  parent: Hash;
  events: FoundEvent[];
}

/** Ends early, and leaves no timer, if `signal` aborts. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : milliseconds);
    signal.addEventListener("abort", end);
  });
}

/** Asks a node until `signal` aborts. */
export class BlockReader {
  readonly queries: Queries;
  private wasReached = false;

  constructor(
    private readonly query: EventQuery,
    private readonly signal: AbortSignal,
    private readonly firstPauseMs = FIRST_PAUSE_MS,
  ) {
    const node = (query.network as Client)["node"];
    if (!node) throw new PchainError("Events can be read only through a Chain or a Client.");
    this.queries = node.queriesUntil(signal);
  }

  /** Undefined if the node is no fork. It is known once the latest block has been asked for. */
  get forkHeight(): bigint | undefined {
    return this.queries.hints?.forkHeight;
  }

  /** Asks for what must exist. Behind a balancer, the node that answers may not have it yet. */
  async find<T>(what: string, ask: () => Promise<T | undefined>): Promise<T> {
    const deadline = Date.now() + MAX_RETRYING_MS;
    for (let tries = 0; ; tries++) {
      this.signal.throwIfAborted();
      try {
        const answer = await ask();
        this.wasReached = true;
        if (answer !== undefined) return answer;
      } catch (error) {
        // Before a first answer, silence is more likely a wrong URL than an outage.
        const isSilent = this.wasReached && error instanceof RpcError && !error.status;
        const mayPass = isSilent || isPassing(error);
        if (!mayPass || tries === RETRIES || Date.now() > deadline) throw error;
      }
      if (tries === RETRIES) throw new RpcError(`The node has no ${what}.`);
      await pause(this.firstPauseMs * 2 ** tries, this.signal);
    }
  }

  hashAt(height: bigint): Promise<Hash> {
    return this.find(`block at height ${height}`, () => this.queries.blockHash(height));
  }

  header(blockHash: Hash): Promise<BlockHeader> {
    return this.find(
      `block ${blockHash}`,
      async () => (await this.queries.ask("block_header", { blockHash })).header?.value,
    );
  }

  async head(): Promise<BlockHeader> {
    return this.header(await this.find("latest block", () => this.queries.latestHash()));
  }

  /**
   * Each block from `from` to `to`. Nothing is read far ahead of the caller, who must check that
   * each names the one before as its parent.
   */
  async *blocks(from: bigint, to: bigint): AsyncGenerator<ReadBlock> {
    const size = min((to - from) / BigInt(LANES) + 1n, MAX_STRETCH);
    const events = new BlockEvents(this.query, (address) => this.code(address));
    const lanes: Promise<ReadBlock[]>[] = [];
    for (let next = from; next <= to || lanes.length > 0;) {
      for (; next <= to && lanes.length < LANES; next += size) {
        lanes.push(this.stretch(next, min(next + size - 1n, to), events));
        // Its failure is thrown in its turn, if that comes.
        lanes.at(-1)!.catch(() => {});
      }
      yield* await lanes.shift()!;
    }
  }

  /** Walks down from the last block: a header names its parent, which saves a request for each. */
  private async stretch(first: bigint, last: bigint, reader: BlockEvents): Promise<ReadBlock[]> {
    const blocks: ReadBlock[] = [];
    let hash = await this.hashAt(last);
    for (let height = last; height >= first; height--) {
      const header = await this.header(hash);
      if (header.height !== height) {
        throw new RpcError(`The node gave the block at ${header.height} for the one at ${height}.`);
      }
      const mayHaveAny = this.query.mayBeIn(header.logsBloom);
      const events = mayHaveAny ? await reader.of(await this.block(hash)) : [];
      blocks.push({ height, hash, parent: header.justify.block, events });
      hash = header.justify.block;
    }
    return blocks.reverse();
  }

  private block(blockHash: Hash): Promise<Block> {
    return this.find(
      `block ${blockHash}`,
      async () => (await this.queries.ask("block", { blockHash })).block?.value,
    );
  }

  private code(address: Address): Promise<Uint8Array> {
    return this.find(
      `code at ${address}`,
      async () => (await this.queries.account(address, true)).contract,
    );
  }
}
