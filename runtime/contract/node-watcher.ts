// Follows a node's chain. Its place moves only past a block that was delivered whole, so an outage
// or a node that lags can delay events, but neither lose nor repeat them.
import type { BlockHeader } from "../protocol/block.js";
import type { Hash } from "../protocol/hash.js";
import { max } from "../protocol/u64.js";
import { RpcError } from "../rpc/errors.js";
import { BlockReader, pause } from "./block-reader.js";
import { type EventQuery, forkProblem } from "./event-query.js";
import { holdCalls } from "./hold.js";
import { ChainResetError, type Watch } from "./watch.js";

const MAX_MARKS = 1024;
/** A first answer that takes longer may be of a block that came after the call. */
const PROMPT_MS = 500;
/** How far a block's clock may be behind this one's. */
const SKEW_SECONDS = 2;
/** For how many polls a node may be behind the watcher before that is told. */
const LAGGING_POLLS = 10;
/** After failures, the pause grows to this many intervals. */
const MAX_BACKOFF = 8;

interface Mark {
  height: bigint;
  hash: Hash;
}

export class NodeWatcher {
  private reader: BlockReader;
  private reading!: AbortController;
  /** The height that the watch begins at, once that is known. */
  private first: bigint | undefined;
  /** Blocks that were seen, lowest first. The last is the watcher's place. */
  private marks: Mark[] = [];
  private laggingPolls = 0;
  private readonly calledAt = Date.now();
  /** The latest block when the watch was asked for, if the node said so promptly. */
  private promptHead: Hash | undefined;

  constructor(
    private readonly query: EventQuery,
    private readonly watch: Watch,
    private readonly interval: number,
  ) {
    this.first = query.from;
    this.reader = this.newReader();
    watch.signal.addEventListener("abort", () => this.reading.abort());
  }

  async run(): Promise<void> {
    const { watch } = this;
    if (this.first === undefined) await holdCalls(this.query.network, this.noteHead());
    for (let failures = 0; !watch.signal.aborted;) {
      try {
        await this.poll();
        failures = 0;
      } catch (error) {
        if (watch.signal.aborted) return;
        if (failures++ === 0) watch.tell(error);
        this.reader = this.newReader();
      }
      await pause(this.interval * Math.min(1 + failures / 4, MAX_BACKOFF), watch.signal);
    }
  }

  /** Ends what is still being read. The node may also come back with another protocol. */
  private newReader(): BlockReader {
    this.reading?.abort();
    this.reading = new AbortController();
    if (this.watch.signal.aborted) this.reading.abort();
    return new BlockReader(this.query, this.reading.signal, this.interval / 20);
  }

  private async noteHead(): Promise<void> {
    // The first poll will tell of the failure, if it lasts.
    const answer = this.reader.queries.latestHash().catch(() => undefined);
    const hash = await Promise.race([answer, pause(PROMPT_MS, this.watch.signal)]);
    if (hash && Date.now() - this.calledAt <= PROMPT_MS) this.promptHead = hash;
  }

  /** The last block from before the call, or one that is earlier. */
  private async blockBeforeCall(head: BlockHeader): Promise<BlockHeader> {
    const { reader, promptHead } = this;
    const noted =
      promptHead && (await reader.queries.ask("block_header", { blockHash: promptHead }));
    if (noted && noted.header) return noted.header.value;
    // The node did not say in time, or has lost that block, so the clock decides.
    // A development node's may have been set back.
    const now = Math.floor(Date.now() / 1000);
    const setBack = Math.max(0, now - (reader.queries.hints?.time ?? now));
    const since = this.calledAt / 1000 - setBack - SKEW_SECONDS;
    let header = head;
    while (header.height > (reader.forkHeight ?? 0n) && header.timestamp >= since) {
      header = await reader.header(header.justify.block);
    }
    return header;
  }

  private async poll(): Promise<void> {
    const hash = await this.reader.queries.latestHash();
    if (hash !== this.marks.at(-1)?.hash) await this.follow(await this.reader.header(hash));
    else this.laggingPolls = 0;
  }

  private async follow(head: BlockHeader): Promise<void> {
    if (this.first === undefined) {
      const { height, hash } = await this.blockBeforeCall(head);
      [this.first, this.marks] = [height + 1n, [{ height, hash }]];
    }
    const { forkHeight } = this.reader;
    const lowest = (forkHeight ?? 0n) + 1n;
    await this.rewindIfReplaced(head, forkHeight);
    const problem = forkProblem(this.first, forkHeight);
    if (problem) this.first = lowest;
    if (problem && this.query.from !== undefined) this.watch.tell(problem);
    const place = this.marks.at(-1)?.height ?? -1n;
    this.laggingPolls = head.height < place ? this.laggingPolls + 1 : 0;
    if (this.laggingPolls === LAGGING_POLLS) {
      const lag = `The node is at height ${head.height}, but was at ${place}. It lags, or was reverted.`;
      this.watch.tell(new RpcError(`${lag} Watching goes on when it has new blocks.`));
    }
    for await (const block of this.reader.blocks(max(place + 1n, this.first), head.height)) {
      const { height, hash, parent, events } = block;
      const last = this.marks.at(-1);
      if (last?.height === height - 1n && last.hash !== parent) {
        // The next poll finds out where the chain has changed.
        throw new RpcError(`The node's block at ${height} does not follow the one before it.`);
      }
      this.marks.push({ height, hash });
      // The oldest two stay, so that a restart is noticed while the new chain is short.
      if (this.marks.length > MAX_MARKS) this.marks.splice(2, 1);
      await this.watch.deliver(events);
    }
    // A node that was restarted differs from the first block that it made itself.
    if ((this.marks[0]?.height ?? 0n) > lowest) {
      const hash = await this.reader.queries.blockHash(lowest);
      if (hash) this.marks.unshift({ height: lowest, hash });
    }
  }

  /** A lower head alone proves nothing, as the node may lag. Another hash at a known height does. */
  private async rewindIfReplaced(head: BlockHeader, forkHeight = 0n): Promise<void> {
    const { marks, reader } = this;
    const highest = marks.findLastIndex(({ height }) => height <= head.height);
    const isKept = async ({ height, hash }: Mark): Promise<boolean> =>
      height >= forkHeight && (await reader.hashAt(height)) === hash;
    let at = highest;
    while (at >= 0 && !(await isKept(marks[at]!))) at--;
    if (at === highest) return;
    this.marks = marks.slice(0, at + 1);
    const next = (marks[at]?.height ?? -1n) + 1n;
    // What replaced blocks from before the call has come after it.
    if (this.query.from === undefined && next < this.first!) this.first = next;
    this.reader = this.newReader();
    this.watch.tell(new ChainResetError(max(next, this.first!)));
  }
}
