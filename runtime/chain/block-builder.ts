import type { BlockContext, EpochPerformance, ExecutionOptions } from "../execution/context.js";
import { type Receipt, transition } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import type { Block, QuorumCertificate } from "../protocol/block.js";
import { sealBlock } from "../protocol/block-hashes.js";
import { type Hash, ZERO_HASH } from "../protocol/hash.js";
import type { Outcome } from "../protocol/receipt.js";
import type { Transaction } from "../protocol/transaction.js";
import { min, U64_MAX } from "../protocol/u64.js";
import type { WorldState } from "../state/world-state.js";
import { MIN_BASE_FEE, nextBaseFee } from "./base-fee.js";
import { CHAIN_ID, genesisValidator, treasury } from "./genesis.js";
import { rememberRun } from "./replay.js";

/** What the next block needs to know of the latest. */
export interface Head {
  readonly height: bigint;
  readonly timestamp: number;
  readonly baseFeePerGas: bigint;
  readonly gasUsed: bigint;
  readonly hash: Hash;
}

/** As on the network, it is always later than the parent's. */
export function nextTimestamp(parent: Head): number {
  return Math.max(Math.floor(Date.now() / 1000), parent.timestamp + 1);
}

/** The certificate of a block that has no parent. */
export function genesisCertificate(): QuorumCertificate {
  const phase = { kind: "Generic" } as const;
  return { chainId: CHAIN_ID, view: 0n, block: ZERO_HASH, phase, signatures: [] };
}

/** A block while its transactions run, each on the state that the one before left. */
export class BlockBuilder implements BlockContext {
  readonly baseFeePerGas: bigint;
  readonly proposer: Address = genesisValidator();
  readonly treasury: Address = treasury();
  readonly transactions: Transaction[] = [];
  readonly receipts: Receipt[] = [];
  gasUsed = 0n;
  performance: EpochPerformance | undefined;

  constructor(
    public state: WorldState,
    private readonly parent: Head,
    readonly height: bigint,
    readonly timestamp: number,
  ) {
    this.baseFeePerGas = nextBaseFee(parent);
  }

  /** A getter, since asking is what makes the parent work out its hash. */
  get previousHash(): Hash {
    return this.parent.hash;
  }

  /** Adds a transaction, unless it would take the block's gas above `maxGas`. */
  add(transaction: Transaction, options: ExecutionOptions, maxGas?: bigint): Receipt | undefined {
    const before = this.state;
    const after = before.fork();
    const receipt = transition(after, transaction, this, options);
    if (maxGas !== undefined && this.gasUsed + receipt.gasUsed > maxGas) return undefined;
    if (receipt.exitCode !== "Success" || options.observer) {
      receipt.outcomes.forEach((outcome, index) => {
        const rerun = (diagnostics: ExecutionOptions, spareGas: bigint): Outcome => {
          const { outcomes } = this.rerun(before, transaction, diagnostics, spareGas);
          return outcomes[index] ?? outcomes.at(-1)!;
        };
        rememberRun(outcome, rerun, options);
      });
    }
    this.state = after;
    this.gasUsed += receipt.gasUsed;
    this.transactions.push(transaction);
    this.receipts.push(receipt);
    return receipt;
  }

  /** The signer is given the price of the spare gas, so that it has as much left to send. */
  private rerun(
    before: WorldState,
    transaction: Transaction,
    options: ExecutionOptions,
    spareGas: bigint,
  ): Receipt {
    const { signer, gasLimit, priorityFeePerGas } = transaction;
    const state = before.fork();
    const price = this.baseFeePerGas + priorityFeePerGas;
    const balance = state.balance(signer);
    const added = min(spareGas, (U64_MAX - balance) / price);
    state.setBalance(signer, balance + added * price);
    return transition(state, { ...transaction, gasLimit: gasLimit + added }, this, options);
  }
}

/**
 * A block that is complete but for its hashes. Those cost far more than running a transaction, so
 * they wait until someone asks. It does not hold its parent, so old blocks can be collected.
 */
export class MinedBlock implements Head {
  readonly height: bigint;
  readonly timestamp: number;
  readonly baseFeePerGas: bigint;
  readonly gasUsed: bigint;
  readonly transactions: Transaction[];
  readonly receipts: Receipt[];
  private readonly state: WorldState;
  private sealed: Block | undefined;

  constructor(
    contents: Omit<Head, "hash"> & Pick<BlockBuilder, "state" | "transactions" | "receipts">,
    private readonly justify?: QuorumCertificate,
  ) {
    this.height = contents.height;
    this.timestamp = contents.timestamp;
    this.baseFeePerGas = contents.baseFeePerGas;
    this.gasUsed = contents.gasUsed;
    this.transactions = contents.transactions;
    this.receipts = contents.receipts;
    this.state = contents.state.fork();
  }

  static genesis(state: WorldState): MinedBlock {
    const head = { height: 0n, timestamp: 0, baseFeePerGas: MIN_BASE_FEE, gasUsed: 0n };
    return new MinedBlock({ ...head, state, transactions: [], receipts: [] });
  }

  get hash(): Hash {
    return this.seal().header.hash;
  }

  seal(): Block {
    if (this.sealed) return this.sealed;
    const { height, timestamp, baseFeePerGas, gasUsed, state } = this;
    const header = {
      height,
      timestamp,
      baseFeePerGas,
      gasUsed,
      chainId: CHAIN_ID,
      proposer: genesisValidator(),
      justify: this.justify ?? genesisCertificate(),
      stateHash: state.stateHash(),
    };
    return (this.sealed = sealBlock(state.protocol, header, this.transactions, this.receipts));
  }
}
