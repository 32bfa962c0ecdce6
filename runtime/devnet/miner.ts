// Makes a node's blocks, and keeps its memory and its store in step.
import type { BlockBuilder, MinedBlock } from "../chain/block-builder.js";
import { Blockchain } from "../chain/blockchain.js";
import type { ExecutionOptions } from "../execution/context.js";
import type { Receipt } from "../execution/transition.js";
import { InvalidTransactionError } from "../protocol/errors.js";
import type { Transaction } from "../protocol/transaction.js";
import type { Control, ControlReply } from "../rpc/control-messages.js";
import { readClock, timeAfter } from "./clock.js";
import { type Dropped, fillBlock, readyTransactions } from "./fill-block.js";
import { History } from "./history.js";
import { Mempool } from "./mempool.js";
import type { Store } from "./store.js";

/** Told only once the store has it. */
export type NodeEvent =
  | { kind: "block"; block: MinedBlock }
  | { kind: "waiting"; transaction: Transaction; nextNonce: bigint }
  | ({ kind: "dropped" | "refused" } & Dropped)
  | { kind: "control"; control: Control; reply: ControlReply }
  /** A fork got a transaction that its origin might take too. */
  | { kind: "replayable"; transaction: Transaction };

export class Miner {
  readonly history: History;
  readonly blocks: Blockchain;
  /** Those of the change that is under way. */
  events: NodeEvent[] = [];

  constructor(
    readonly store: Store,
    readonly execution: ExecutionOptions,
    private readonly onEvent?: (event: NodeEvent) => void,
  ) {
    this.history = new History(store);
    const head = this.history.head();
    this.blocks = new Blockchain(this.history.openState(head), head, true);
  }

  /** Follows the store, which another process or a revert may have changed. */
  catchUp(): void {
    const head = this.history.head();
    if (head.hash === this.blocks.head.hash) return;
    this.blocks.head = head;
    this.blocks.state = this.history.openState(head);
  }

  /** Memory and the store take all that `work` does, or none of it. All below is for `work`. */
  change<T>(work: (mempool: Mempool) => T): T {
    const [state, head] = [this.blocks.state.fork(), this.blocks.head];
    let result: T;
    try {
      result = this.store.write(() => {
        this.catchUp();
        const mempool = new Mempool(this.store);
        const value = work(mempool);
        mempool.save();
        return value;
      });
    } catch (error) {
      [this.blocks.state, this.blocks.head, this.events] = [state, head, []];
      throw error;
    }
    for (const event of this.events.splice(0)) this.onEvent?.(event);
    return result;
  }

  /** The next block's timestamp. */
  time(): number {
    return timeAfter(this.blocks.head, readClock(this.store));
  }

  /** Nothing changes until the block is committed. */
  begin(): BlockBuilder {
    return this.blocks.begin(this.time());
  }

  commit(builder: BlockBuilder): void {
    this.record(this.blocks.commit(builder));
  }

  /** Makes one block, of what is ready or of nothing. */
  mine(mempool: Mempool): void {
    if (!this.endEpochIfDue(mempool)) this.commit(this.filledBlock(mempool));
  }

  /** Gives each ready transaction a block. Empty blocks bring the base fee down to what one offers. */
  drain(mempool: Mempool): void {
    while (readyTransactions(mempool, this.blocks.state).length > 0) {
      if (this.endEpochIfDue(mempool)) continue;
      const waiting = mempool.all().length;
      const block = this.filledBlock(mempool, 1);
      if (block.transactions.length > 0 || mempool.all().length === waiting) this.commit(block);
    }
  }

  endEpochIfDue(mempool: Mempool): boolean {
    const isDue = this.blocks.isEpochDue(this.history.settings().epochLength);
    if (isDue) this.endEpoch(mempool);
    return isDue;
  }

  endEpoch(mempool: Mempool): Receipt {
    const { block, receipt } = this.blocks.endEpoch(this.time());
    this.record(block);
    // NextEpoch has spent a nonce of the validator, who may have signed something else with it.
    const { signer, nonce } = block.transactions[0]!;
    const rival = mempool.find(signer, nonce);
    if (rival) {
      const error = new InvalidTransactionError("nonce", "The end of the epoch took its nonce.");
      this.events.push({ kind: "dropped", transaction: mempool.read(rival), error });
      mempool.remove(rival);
    }
    return receipt;
  }

  private filledBlock(mempool: Mempool, maxTransactions?: number): BlockBuilder {
    const block = this.begin();
    for (const dropped of fillBlock(block, mempool, this.execution, maxTransactions)) {
      this.events.push({ kind: "dropped", ...dropped });
    }
    return block;
  }

  private record(block: MinedBlock): void {
    this.history.append(block.seal(), this.blocks.state);
    this.events.push({ kind: "block", block });
  }
}
