import type { Address } from "../protocol/address.js";
import type { Command } from "../protocol/command.js";
import type { Hash } from "../protocol/hash.js";
import type { Log } from "../protocol/receipt.js";
import type { Protocol } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";
import { type Engine, nativeEngine } from "../wasm/engine.js";
import { MAX_GAS } from "../wasm/instance.js";
import { Budget, DEFAULT_LIMITS, type Limits } from "../wasm/limits.js";
import { STORAGE_KEY_OVERHEAD } from "./gas.js";
import { GasMeter } from "./gas-meter.js";
import { Ledger } from "./ledger.js";
import type { Observer, Substitute } from "./observer.js";

/** What a transaction can know of its block. */
export interface BlockContext {
  height: bigint;
  /** Seconds since 1970. */
  timestamp: number;
  previousHash: Hash;
  baseFeePerGas: bigint;
  proposer: Address;
  treasury: Address;
  /** The epoch that is ending. NextEpoch needs it, to reward validators by their blocks. */
  performance?: EpochPerformance;
}

export interface EpochPerformance {
  blocksPerEpoch: number;
  proposedBlocks: ReadonlyMap<Address, number>;
}

export interface ExecutionOptions {
  /** From `loadEngine`. The default is the native one, which needs no loading. */
  engine?: Engine;
  limits?: Limits;
  observer?: Observer;
  /** Loading is still priced on the deployed `code`. Use this on a fork of the state. */
  substitute?(address: Address, code: Uint8Array): Substitute | undefined;
}

/** All that the commands of one transaction, or one view, share. */
export class Context {
  readonly protocol: Protocol;
  readonly engine: Engine;
  readonly observer: Observer | undefined;
  readonly budget: Budget;
  readonly gas: GasMeter;
  readonly ledger: Ledger;

  // The current command's output. Nested calls all write to these same places.
  logs: Log[] = [];
  returnValue: Uint8Array | undefined;
  deferred: { actor: Address; command: Command }[] = [];

  constructor(
    state: WorldState,
    gasLimit: bigint,
    readonly options: ExecutionOptions,
    /** A view has neither a transaction nor a block. */
    readonly origin: { hash: Hash; block: BlockContext } | undefined,
  ) {
    this.protocol = state.protocol;
    this.engine = options.engine ?? nativeEngine;
    this.observer = options.observer;
    this.budget = new Budget(options.limits ?? DEFAULT_LIMITS);
    this.gas = new GasMeter(this.protocol, Math.min(Number(gasLimit), MAX_GAS), this.observer);
    // V2 still prices a view's storage keys as V1 does.
    const keyOverhead = STORAGE_KEY_OVERHEAD[origin ? this.protocol : "v1"];
    this.ledger = new Ledger(state, this.gas, keyOverhead, this.observer);
  }

  get isView(): boolean {
    return this.origin === undefined;
  }
}
