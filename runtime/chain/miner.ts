// The blocks and the clock of a `Chain`: a block for each transaction, and a way back.
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import { transactionSize, unsignedTransaction } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";
import { DEFAULT_ACCOUNT, resolveAccount } from "./accounts.js";
import type { Head } from "./block-builder.js";
import { Blockchain } from "./blockchain.js";
import type { ChainStart, LatestBlock } from "./chain-start.js";
import { commandsOf, type Draft } from "./deployment.js";
import type { Fork } from "./fork.js";
import { affordableGas } from "./gas-limit.js";
import type { KeptLogs, LogHistory } from "./log-history.js";
import type { SendOptions } from "./options.js";

/** A moment of a chain, which `revert` can return to any number of times. */
export interface Snapshot {
  readonly height: bigint;
}

interface Moment {
  state: WorldState;
  head: Head;
  fixedTime?: number;
  logs: KeptLogs;
  fork?: Fork;
}

const moments = new WeakMap<Snapshot, Moment>();

export class Miner {
  readonly blocks: Blockchain;
  fixedTime: number | undefined;

  constructor(
    private readonly start: ChainStart,
    private readonly logs: LogHistory,
  ) {
    this.blocks = new Blockchain(start.state, start.block, false);
    // With a running clock, a saved fork would not give the same results tomorrow.
    if (start.fork) this.fixedTime = start.block.timestamp + 1;
  }

  get latest(): LatestBlock {
    return this.blocks.head as LatestBlock;
  }

  time(): number {
    return this.fixedTime ?? Math.floor(Date.now() / 1000);
  }

  snapshot(): Snapshot {
    const { state, head } = this.blocks;
    const snapshot = Object.freeze({ height: head.height });
    const { fixedTime, logs, start } = this;
    moments.set(snapshot, {
      state: state.fork(),
      head,
      fixedTime,
      logs: logs.kept,
      fork: start.fork,
    });
    return snapshot;
  }

  revert(snapshot: Snapshot): void {
    const saved = moments.get(snapshot);
    const { protocol } = this.blocks.state;
    if (saved?.state.protocol !== protocol) {
      throw new PchainError(`Expected a snapshot of a ${protocol} chain, got ${quote(snapshot)}.`);
    }
    if (saved.fork !== this.start.fork) {
      throw new PchainError(
        "The snapshot is another chain's. A fork shares none with other chains.",
      );
    }
    this.blocks.state.restore(saved.state);
    this.blocks.head = saved.head;
    this.fixedTime = saved.fixedTime;
    this.logs.set(saved.logs);
  }

  endEpochIfDue(): void {
    const { epochLength } = this.start;
    if (epochLength && this.blocks.isEpochDue(epochLength)) this.blocks.endEpoch(this.time());
  }

  /** A fork may fail to read at any point, such as after it has ended an epoch. */
  wholeOrNothing<T>(work: () => T): T {
    if (!this.start.fork) return work();
    const before = this.snapshot();
    try {
      return work();
    } catch (error) {
      this.revert(before);
      throw error;
    }
  }

  mine(draft: Draft, options: SendOptions): Receipt {
    const { from = DEFAULT_ACCOUNT, observer, priorityFeePerGas = 0n } = options;
    const { execution, fork } = this.start;
    const signer = resolveAccount(from);
    this.endEpochIfDue();
    const block = this.blocks.begin(this.time());
    const { state, baseFeePerGas } = block;
    const nonce = state.nonce(signer);
    const commands = commandsOf(draft, state.protocol, signer, nonce);
    const transaction = unsignedTransaction({
      signer,
      nonce,
      commands,
      gasLimit: options.gasLimit ?? BLOCK_GAS_LIMIT,
      maxBaseFeePerGas: baseFeePerGas,
      priorityFeePerGas,
    });
    // Few of a real network's accounts could advance the fee for a whole block's gas.
    if (fork && options.gasLimit === undefined) {
      // Encoding is what checks a caller's values.
      transactionSize(transaction);
      const price = baseFeePerGas + priorityFeePerGas;
      transaction.gasLimit = affordableGas(state.balance(signer), price, commands);
    }
    const receipt = block.add(transaction, observer ? { ...execution, observer } : execution)!;
    this.blocks.commit(block);
    this.logs.add(block.height, transaction, receipt);
    return receipt;
  }
}
