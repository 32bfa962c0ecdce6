import { findDevelopmentAccount } from "../chain/accounts.js";
import type { ViewCall } from "../chain/blockchain.js";
import { commandsOf, type Draft } from "../chain/deployment.js";
import type { Fork } from "../chain/fork.js";
import { affordableGas } from "../chain/gas-limit.js";
import { genesisValidator } from "../chain/genesis.js";
import { checkEpochLength, type TransactionOptions, type ViewOptions } from "../chain/options.js";
import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import type { Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { isKeyless } from "../protocol/keyless.js";
import type { OutcomeV2 } from "../protocol/receipt.js";
import { type Protocol, signTransaction, type Transaction } from "../protocol/transaction.js";
import { verifyTransaction } from "../protocol/verify.js";
import type { Control, ControlReply } from "../rpc/control-messages.js";
import type { NodeHints } from "../rpc/node-hints.js";
import type { WorldState } from "../state/world-state.js";
import { admit } from "./admission.js";
import { type Clock, readClock } from "./clock.js";
import { applyControl } from "./controls.js";
import { overBlockLimit } from "./fill-block.js";
import type { History } from "./history.js";
import { Mempool, type Pending } from "./mempool.js";
import { Miner, type NodeEvent } from "./miner.js";
import type { Store } from "./store.js";

export type { NodeEvent };

export interface NodeOptions extends Pick<ExecutionOptions, "engine" | "limits"> {
  /** Blocks come from `mine` alone, not one for each transaction as it arrives. */
  isTimed?: boolean;
  /** What the store was started from, if that was not genesis. */
  fork?: Fork;
  /** Takes a transaction from any address, with no key. A fork always does. */
  impersonate?: boolean;
  onEvent?(event: NodeEvent): void;
}

/** A chain with a history and a mempool, in a store that other processes may be using too. */
export class DevelopmentNode {
  readonly history: History;
  readonly execution: ExecutionOptions;
  readonly fork: Fork | undefined;
  private readonly impersonates: boolean;
  private readonly miner: Miner;

  /** `store` must have been given to `History.start` once. */
  constructor(
    private readonly store: Store,
    private readonly options: NodeOptions = {},
  ) {
    this.execution = { engine: options.engine, limits: options.limits };
    this.fork = options.fork;
    this.impersonates = Boolean(options.impersonate || options.fork);
    this.miner = new Miner(store, this.execution, options.onEvent);
    this.history = this.miner.history;
  }

  get protocol(): Protocol {
    return this.history.protocol;
  }

  /** The latest block's hash and state, whichever process made it. */
  latest(): { hash: Hash; state: WorldState } {
    this.store.refresh();
    this.miner.catchUp();
    const { head, state } = this.miner.blocks;
    return { hash: head.hash, state };
  }

  /** As of `latest`. */
  hints(): NodeHints {
    const { miner, fork, impersonates } = this;
    return { time: miner.time(), forkHeight: fork?.info.height, impersonates };
  }

  /** Undefined unless a control has set it. */
  clock(): Clock | undefined {
    return readClock(this.store);
  }

  view(call: ViewCall, { gasLimit = BLOCK_GAS_LIMIT, observer }: ViewOptions = {}): OutcomeV2 {
    this.latest();
    return this.miner.blocks.view(call, gasLimit, { ...this.execution, observer });
  }

  /** What no block holds yet, in order of arrival. */
  waiting(): Pending[] {
    return new Mempool(this.store).all();
  }

  readWaiting(pending: Pending): Transaction {
    return new Mempool(this.store).read(pending);
  }

  /** Accepts a signed transaction, or throws why not. */
  submit(transaction: Transaction): void {
    try {
      this.authenticate(transaction);
      this.accept(transaction);
    } catch (error) {
      if (error instanceof PchainError)
        this.options.onEvent?.({ kind: "refused", transaction, error });
      throw error;
    }
  }

  private authenticate(transaction: Transaction): void {
    if (this.impersonates && isKeyless(transaction, this.protocol)) return;
    verifyTransaction(transaction, this.protocol);
    if (this.fork && !findDevelopmentAccount(transaction.signer)) {
      this.options.onEvent?.({ kind: "replayable", transaction });
    }
  }

  private accept(transaction: Transaction): void {
    const { miner } = this;
    const { isTimed } = this.options;
    const { hash, signer, nonce } = transaction;
    // NextEpoch takes the validator's nonce. If the refusal undid it, every retry would fail alike.
    if (!isTimed && signer === genesisValidator()) {
      miner.change((mempool) => miner.endEpochIfDue(mempool) && miner.drain(mempool));
    }
    miner.change((mempool) => {
      admit(transaction, miner.begin(), mempool);
      if (!isTimed) miner.drain(mempool);
      for (const event of miner.events) {
        if (event.kind === "dropped" && event.transaction.hash === hash) throw event.error;
      }
      const nextNonce = miner.blocks.state.nonce(signer);
      if (nonce > nextNonce && !mempool.find(signer, nonce - 1n)) {
        miner.events.push({ kind: "waiting", transaction, nextNonce });
      }
    });
  }

  /** Signs and mines in one step, so that no other process can take the nonce in between. */
  send(
    draft: Draft,
    signer: Signer,
    { gasLimit, observer, priorityFeePerGas = 0n }: TransactionOptions = {},
  ): { transaction: Transaction; receipt: Receipt } {
    const { miner } = this;
    return miner.change((mempool) => {
      do miner.drain(mempool);
      while (miner.endEpochIfDue(mempool));
      const block = miner.begin();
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
      miner.commit(block);
      miner.drain(mempool);
      return { transaction, receipt };
    });
  }

  /** Makes one block, of what is ready or of nothing. */
  mine(): void {
    this.miner.change((mempool) => this.miner.mine(mempool));
  }

  /** All of it is done, or none. */
  control(control: Control): ControlReply {
    const { miner } = this;
    return miner.change((mempool) => {
      const result = applyControl(miner, mempool, control);
      // An epoch's end may have filled a gap in the validator's nonces.
      if (control.kind === "NextEpoch" && !this.options.isTimed) miner.drain(mempool);
      const reply = { ...(result ?? {}), height: miner.blocks.head.height, time: miner.time() };
      miner.events.push({ kind: "control", control, reply });
      return reply;
    });
  }

  /** Applies the settings of a node that is starting, and mines what an earlier one left ready. */
  resume(epochLength?: number): void {
    this.miner.change((mempool) => {
      if (epochLength !== undefined) this.history.setEpochLength(checkEpochLength(epochLength));
      if (!this.options.isTimed) this.miner.drain(mempool);
    });
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
