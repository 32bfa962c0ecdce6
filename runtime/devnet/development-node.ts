import { type BlockBuilder, type MinedBlock, nextTimestamp } from "../chain/block-builder.js";
import { Blockchain, type ViewCall } from "../chain/blockchain.js";
import { commandsOf, type Draft } from "../chain/deployment.js";
import { affordableGas } from "../chain/gas-limit.js";
import { genesisValidator } from "../chain/genesis.js";
import { checkEpochLength, type TransactionOptions, type ViewOptions } from "../chain/options.js";
import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import type { Signer } from "../protocol/ed25519.js";
import { InvalidTransactionError, PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { OutcomeV2 } from "../protocol/receipt.js";
import { signTransaction, verifyTransaction } from "../protocol/transaction.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";
import { admit } from "./admission.js";
import { type Dropped, fillBlock, overBlockLimit, readyTransactions } from "./fill-block.js";
import { History } from "./history.js";
import { Mempool, type Pending } from "./mempool.js";
import type { Store } from "./store.js";

/** Told only once the store has it. */
export type NodeEvent =
  | { kind: "block"; block: MinedBlock }
  | { kind: "waiting"; transaction: Transaction; nextNonce: bigint }
  | ({ kind: "dropped" | "refused" } & Dropped);

export interface NodeOptions extends Pick<ExecutionOptions, "engine" | "limits"> {
  /** Blocks come from `mine` alone, not one for each transaction as it arrives. */
  isTimed?: boolean;
  onEvent?(event: NodeEvent): void;
}

/** A chain with a history and a mempool, in a store that other processes may be using too. */
export class DevelopmentNode {
  readonly history: History;
  private readonly blocks: Blockchain;
  readonly execution: ExecutionOptions;
  private events: NodeEvent[] = [];

  /** `store` must have been given to `History.start` once. */
  constructor(
    private readonly store: Store,
    private readonly options: NodeOptions = {},
  ) {
    this.history = new History(store);
    const head = this.history.head();
    this.blocks = new Blockchain(this.history.openState(head), head, true);
    this.execution = { engine: options.engine, limits: options.limits };
  }

  get protocol(): Protocol {
    return this.history.protocol;
  }

  /** The latest block's hash and state, whichever process made it. */
  latest(): { hash: Hash; state: WorldState } {
    this.store.refresh();
    this.catchUp();
    return { hash: this.blocks.head.hash, state: this.blocks.state };
  }

  view(call: ViewCall, { gasLimit = BLOCK_GAS_LIMIT, observer }: ViewOptions = {}): OutcomeV2 {
    this.latest();
    return this.blocks.view(call, gasLimit, { ...this.execution, observer });
  }

  /** What no block holds yet, in order of arrival. */
  waiting(): Pending[] {
    return new Mempool(this.store).all();
  }

  readWaiting(pending: Pending): Transaction {
    return new Mempool(this.store).read(pending);
  }

  /** Runs `work`, which reads the state and changes nothing, once a fork has what it reads. */
  async fetching<T>(work: () => T): Promise<T> {
    return work();
  }

  /** Accepts a signed transaction, or throws why not. */
  submit(transaction: Transaction): void {
    try {
      this.accept(transaction);
    } catch (error) {
      if (error instanceof PchainError)
        this.options.onEvent?.({ kind: "refused", transaction, error });
      throw error;
    }
  }

  private accept(transaction: Transaction): void {
    verifyTransaction(transaction, this.protocol);
    // NextEpoch takes the validator's nonce. If the refusal undid it, every retry would fail alike.
    if (!this.options.isTimed && transaction.signer === genesisValidator()) {
      this.change((mempool) => this.endEpochIfDue(mempool) && this.drain(mempool));
    }
    this.change((mempool) => {
      admit(transaction, this.blocks.begin(nextTimestamp(this.blocks.head)), mempool);
      if (!this.options.isTimed) this.drain(mempool);
      const { hash, signer, nonce } = transaction;
      for (const event of this.events) {
        if (event.kind === "dropped" && event.transaction.hash === hash) throw event.error;
      }
      const nextNonce = this.blocks.state.nonce(signer);
      if (nonce > nextNonce && !mempool.find(signer, nonce - 1n)) {
        this.events.push({ kind: "waiting", transaction, nextNonce });
      }
    });
  }

  /** Signs and mines in one step, so that no other process can take the nonce in between. */
  send(
    draft: Draft,
    signer: Signer,
    { gasLimit, observer, priorityFeePerGas = 0n }: TransactionOptions = {},
  ): { transaction: Transaction; receipt: Receipt } {
    return this.change((mempool) => {
      do this.drain(mempool);
      while (this.endEpochIfDue(mempool));
      const block = this.blocks.begin(nextTimestamp(this.blocks.head));
      const { state, baseFeePerGas } = block;
      const nonce = state.nonce(signer.address);
      const commands = commandsOf(draft, this.protocol, signer.address, nonce);
      const feePerGas = baseFeePerGas + priorityFeePerGas;
      const fields = {
        nonce,
        commands,
        gasLimit: gasLimit ?? affordableGas(state.balance(signer.address), feePerGas, commands),
        maxBaseFeePerGas: baseFeePerGas,
        priorityFeePerGas,
      };
      const transaction = signTransaction(fields, signer, this.protocol);
      const receipt = block.add(transaction, { ...this.execution, observer }, BLOCK_GAS_LIMIT);
      if (!receipt) throw overBlockLimit();
      this.commit(block);
      this.drain(mempool);
      return { transaction, receipt };
    });
  }

  /** Makes one block, of what is ready or of nothing. */
  mine(): void {
    this.change((mempool) => {
      if (!this.endEpochIfDue(mempool)) this.commit(this.filledBlock(mempool));
    });
  }

  /** Applies the settings of a node that is starting, and mines what an earlier one left ready. */
  resume(epochLength?: number): void {
    this.change((mempool) => {
      if (epochLength !== undefined) this.history.setEpochLength(checkEpochLength(epochLength));
      if (!this.options.isTimed) this.drain(mempool);
    });
  }

  close(): Promise<void> {
    return this.store.close();
  }

  private catchUp(): void {
    if (!this.store.isDurable) return;
    const head = this.history.head();
    if (head.hash === this.blocks.head.hash) return;
    this.blocks.head = head;
    this.blocks.state = this.history.openState(head);
  }

  /** Memory and the store take all that `work` does, or none of it. */
  private change<T>(work: (mempool: Mempool) => T): T {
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
    for (const event of this.events.splice(0)) this.options.onEvent?.(event);
    return result;
  }

  /** Gives each ready transaction a block. Empty blocks bring the base fee down to what one offers. */
  private drain(mempool: Mempool): void {
    while (readyTransactions(mempool, this.blocks.state).length > 0) {
      if (this.endEpochIfDue(mempool)) continue;
      const waiting = mempool.all().length;
      const block = this.filledBlock(mempool, 1);
      if (block.transactions.length > 0 || mempool.all().length === waiting) this.commit(block);
    }
  }

  private filledBlock(mempool: Mempool, maxTransactions?: number): BlockBuilder {
    const block = this.blocks.begin(nextTimestamp(this.blocks.head));
    for (const dropped of fillBlock(block, mempool, this.execution, maxTransactions)) {
      this.events.push({ kind: "dropped", ...dropped });
    }
    return block;
  }

  private endEpochIfDue(mempool: Mempool): boolean {
    if (!this.blocks.isEpochDue(this.history.settings().epochLength)) return false;
    const { block } = this.blocks.endEpoch(nextTimestamp(this.blocks.head));
    this.record(block);
    // NextEpoch has spent a nonce of the validator, who may have signed something else with it.
    const { signer, nonce } = block.transactions[0]!;
    const rival = mempool.find(signer, nonce);
    if (rival) {
      const error = new InvalidTransactionError("nonce", "The end of the epoch took its nonce.");
      this.events.push({ kind: "dropped", transaction: mempool.read(rival), error });
      mempool.remove(rival);
    }
    return true;
  }

  private commit(builder: BlockBuilder): void {
    this.record(this.blocks.commit(builder));
  }

  private record(block: MinedBlock): void {
    this.history.append(block.seal(), this.blocks.state);
    this.events.push({ kind: "block", block });
  }
}
