import type { BlockContext, EpochPerformance, ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Observer } from "../execution/observer.js";
import { type Receipt, transition, view } from "../execution/transition.js";
import { type Address, checkAddress, isAddress } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import { CBI_VERSION, type Command } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import { type Hash, ZERO_HASH } from "../protocol/hash.js";
import type { Outcome } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";
import { contractAddress, type Protocol, unsignedTransaction } from "../protocol/transaction.js";
import { NetworkAccount } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import { type EngineName, loadEngine } from "../wasm/engine.js";
import { Budget, type Limits, resolveLimits } from "../wasm/limits.js";
import { deployProblem } from "../wasm/validity.js";
import { type Account, fundedAccounts } from "./accounts.js";
import {
  BLOCKS_PER_EPOCH,
  genesisState,
  genesisValidator,
  MIN_BASE_FEE,
  treasury,
} from "./genesis.js";

export interface ChainOptions {
  engine?: EngineName;
  protocol?: Protocol;
  limits?: Partial<Limits>;
}

export interface ViewOptions {
  /** The default is a whole block's gas. */
  gasLimit?: bigint;
  observer?: Observer;
}

export interface SendOptions extends ViewOptions {
  /** A development account's name, or any address. The default is alice. */
  from?: string;
}

export interface CallOptions extends SendOptions {
  /** Grays to send along. Even 0n pays for a transfer; leaving it out does not. */
  amount?: bigint;
}

/** A moment of a chain, which `revert` can return to any number of times. */
export interface Snapshot {
  readonly height: bigint;
}

const snapshots = new WeakMap<Snapshot, WorldState>();

/**
 * A ParallelChain in this process. Each transaction is a block of its own.
 *
 * @example
 * const chain = await Chain.create();
 * const { address } = chain.deploy(wasm);
 * chain.call(address, "grow_up", undefined, { from: "bob" }).gasUsed;
 */
export class Chain {
  readonly accounts: readonly Account[] = fundedAccounts();
  private height = 0n;

  private constructor(
    private readonly state: WorldState,
    private readonly execution: ExecutionOptions & { limits: Limits },
  ) {}

  static async create({ engine, protocol = "v1", limits }: ChainOptions = {}): Promise<Chain> {
    if (protocol !== "v1" && protocol !== "v2") {
      throw new PchainError(`The protocol must be "v1" or "v2", got ${quote(protocol)}.`);
    }
    const execution = { limits: resolveLimits(limits), engine: await loadEngine(engine) };
    return new Chain(genesisState(protocol), execution);
  }

  get protocol(): Protocol {
    return this.state.protocol;
  }

  /** Sends the commands as one transaction: all of them take effect, or none. */
  send(commands: Command[], options: SendOptions = {}): Receipt & { hash: Hash } {
    return this.mine(commands, options);
  }

  deploy(code: Uint8Array, options: SendOptions = {}): Outcome & { address: Address } {
    const signer = this.resolve(options.from);
    const address = contractAddress(this.protocol, signer, this.nonce(signer));
    const command: Command = { kind: "Deploy", contract: code, cbiVersion: CBI_VERSION };
    return { ...this.sendOne(command, options), address };
  }

  /** Each of `args` is one argument in Borsh. */
  call(target: Address, method: string, args?: Uint8Array[], options: CallOptions = {}): Outcome {
    const { amount } = options;
    return this.sendOne({ kind: "Call", target, method, arguments: args, amount }, options);
  }

  /** Calls a method without a transaction. It fails if it tries to change anything. */
  view(target: Address, method: string, args?: Uint8Array[], options: ViewOptions = {}): Outcome {
    const { gasLimit = BLOCK_GAS_LIMIT, observer } = options;
    c.serialize(c.u64, gasLimit);
    const request = { target, method, arguments: args };
    return view(this.state, request, gasLimit, { ...this.execution, observer });
  }

  transfer(to: string, amount: bigint, options: SendOptions = {}): Outcome {
    return this.sendOne({ kind: "Transfer", recipient: this.resolve(to), amount }, options);
  }

  /** Ends the epoch as if every validator had proposed its full share of blocks. */
  nextEpoch(): Receipt {
    const validators = NetworkAccount.of(this.state).validators.all();
    const proposedBlocks = new Map(validators.map(({ operator }) => [operator, BLOCKS_PER_EPOCH]));
    const performance = { blocksPerEpoch: BLOCKS_PER_EPOCH, proposedBlocks };
    return this.mine([{ kind: "NextEpoch" }], { from: genesisValidator() }, performance);
  }

  balance(account: string): bigint {
    return this.state.balance(this.resolve(account));
  }

  nonce(account: string): bigint {
    return this.state.nonce(this.resolve(account));
  }

  code(address: Address): Uint8Array | undefined {
    return this.state.code(checkAddress(address, "The contract"))?.slice();
  }

  storage(address: Address, key: Uint8Array): Uint8Array | undefined {
    return this.state.storage(checkAddress(address, "The contract"), copy(key))?.slice();
  }

  stateHash(): Hash {
    return this.state.stateHash();
  }

  setBalance(account: string, balance: bigint): void {
    c.serialize(c.u64, balance);
    this.state.setBalance(this.resolve(account), balance);
  }

  /** An empty value deletes the key. */
  setStorage(address: Address, key: Uint8Array, value: Uint8Array): void {
    this.state.setStorage(checkAddress(address, "The contract"), copy(key), copy(value));
  }

  /** Puts a contract at any address, and keeps the storage that is there. */
  setCode(address: Address, code: Uint8Array): void {
    const contract = copy(code);
    const problem = deployProblem(contract, new Budget(this.execution.limits));
    if (problem !== undefined) throw new PchainError(problem);
    this.state.setContract(checkAddress(address, "The contract"), contract, CBI_VERSION);
  }

  snapshot(): Snapshot {
    const snapshot = Object.freeze({ height: this.height });
    snapshots.set(snapshot, this.state.fork());
    return snapshot;
  }

  revert(snapshot: Snapshot): void {
    const state = snapshots.get(snapshot);
    if (state?.protocol !== this.protocol) {
      throw new PchainError(
        `Expected a snapshot of a ${this.protocol} chain, got ${quote(snapshot)}.`,
      );
    }
    this.state.restore(state);
    this.height = snapshot.height;
  }

  private resolve(account: string = this.accounts[0]!.name): Address {
    const address = this.accounts.find(({ name }) => name === account)?.address ?? account;
    if (isAddress(address)) return address;
    const names = this.accounts.map(({ name }) => name).join(", ");
    throw new PchainError(`Expected an address or one of ${names}, got ${quote(account)}.`);
  }

  private sendOne(command: Command, options: SendOptions): Outcome {
    return this.mine([command], options).outcomes[0]!;
  }

  private mine(
    commands: Command[],
    { from, gasLimit = BLOCK_GAS_LIMIT, observer }: SendOptions,
    performance?: EpochPerformance,
  ): Receipt & { hash: Hash } {
    const signer = this.resolve(from);
    const transaction = unsignedTransaction({
      signer,
      nonce: this.state.nonce(signer),
      commands,
      gasLimit,
      maxBaseFeePerGas: MIN_BASE_FEE,
      priorityFeePerGas: 0n,
    });
    const block: BlockContext = {
      height: this.height + 1n,
      timestamp: Math.floor(Date.now() / 1000),
      previousHash: ZERO_HASH,
      baseFeePerGas: MIN_BASE_FEE,
      proposer: genesisValidator(),
      treasury: treasury(),
      performance,
    };
    const receipt = transition(this.state, transaction, block, { ...this.execution, observer });
    this.height = block.height;
    return { ...receipt, hash: transaction.hash };
  }
}

function copy(bytes: Uint8Array): Uint8Array {
  if (bytes instanceof Uint8Array) return new Uint8Array(bytes);
  throw new PchainError(`Expected a Uint8Array, got ${quote(bytes)}.`);
}
