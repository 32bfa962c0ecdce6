import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import { loadFastKeccak } from "../platform/keccak.js";
import { type Address, checkAddress } from "../protocol/address.js";
import type { Block } from "../protocol/block.js";
import * as c from "../protocol/codec.js";
import { CBI_VERSION, type Command } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { type Outcome, withHash } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";
import { type Protocol, type Transaction, unsignedTransaction } from "../protocol/transaction.js";
import type { Pool, Stake } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import { type EngineName, loadEngine } from "../wasm/engine.js";
import { Budget, type Limits, resolveLimits } from "../wasm/limits.js";
import { deployProblem } from "../wasm/validity.js";
import { type Account, DEFAULT_ACCOUNT, fundedAccounts, resolveAccount } from "./accounts.js";
import { type Head, MinedBlock, nextBaseFee } from "./block-builder.js";
import { Blockchain } from "./blockchain.js";
import {
  commandsOf,
  deployCommands,
  type DeployOutcome,
  deployOutcome,
  type Draft,
} from "./deployment.js";
import { genesisState } from "./genesis.js";
import {
  CALL_OPTIONS,
  checkEpochLength,
  checkOptions,
  checkProtocol,
  DEPLOY_OPTIONS,
  SEND_OPTIONS,
} from "./options.js";
import type { CallOptions, DeployOptions, SendOptions, ViewOptions } from "./options.js";
import * as staking from "./staking.js";

export interface ChainOptions {
  engine?: EngineName;
  protocol?: Protocol;
  limits?: Partial<Limits>;
  /** Ends an epoch at each multiple of this height. Without it, only `nextEpoch` ends one. */
  epochLength?: number;
}

/** A moment of a chain, which `revert` can return to any number of times. */
export interface Snapshot {
  readonly height: bigint;
}

const snapshots = new WeakMap<Snapshot, { state: WorldState; head: Head; fixedTime?: number }>();

/**
 * A ParallelChain in this process. Each transaction is a block of its own, and only the latest
 * block is kept.
 *
 * @example
 * const chain = await Chain.create();
 * const { address } = chain.deploy(wasm);
 * chain.call(address, "grow_up", undefined, { from: "bob" }).gasUsed;
 */
export class Chain {
  readonly accounts: readonly Account[] = fundedAccounts();
  private readonly blocks: Blockchain;
  private fixedTime: number | undefined;

  protected constructor(
    private readonly state: WorldState,
    private readonly execution: ExecutionOptions & { limits: Limits },
    private readonly epochLength: number | undefined,
  ) {
    this.blocks = new Blockchain(state, MinedBlock.genesis(state), false);
  }

  static async create(options: ChainOptions = {}): Promise<Chain> {
    checkOptions(options, ["engine", "protocol", "limits", "epochLength"]);
    const { engine, protocol = "v1", limits, epochLength } = options;
    const state = genesisState(checkProtocol(protocol));
    if (epochLength !== undefined) checkEpochLength(epochLength);
    const execution = { limits: resolveLimits(limits), engine: await loadEngine(engine) };
    await loadFastKeccak();
    return new this(state, execution, epochLength);
  }

  get protocol(): Protocol {
    return this.state.protocol;
  }

  /** Sends the commands as one transaction: all of them take effect, or none. */
  send(commands: Command[], options: SendOptions = {}): Receipt & { hash: Hash } {
    checkOptions(options, SEND_OPTIONS);
    const receipt = this.mine(commands, options);
    const { hash } = this.latestTransaction;
    for (const outcome of receipt.outcomes) withHash(outcome, hash);
    return { ...receipt, hash };
  }

  /** The receipt that `send` would give now. Nothing changes. */
  simulate(commands: Command[], options: SendOptions = {}): Receipt {
    const now = this.snapshot();
    try {
      return this.mine(commands, options);
    } finally {
      this.revert(now);
    }
  }

  deploy(code: Uint8Array, options: DeployOptions = {}): DeployOutcome {
    const { init, ...rest } = checkOptions(options, DEPLOY_OPTIONS);
    const receipt = this.mine((address) => deployCommands(code, init, address), rest);
    return deployOutcome(this.protocol, this.latestTransaction, receipt);
  }

  /** Each of `args` is one argument in Borsh. */
  call(
    target: Address,
    method: string,
    args?: Uint8Array[],
    options: CallOptions = {},
  ): Outcome & { hash: Hash } {
    const { amount } = checkOptions(options, CALL_OPTIONS);
    return this.sendOne({ kind: "Call", target, method, arguments: args, amount }, options);
  }

  /** Calls a method without a transaction. It fails if it tries to change anything. */
  view(target: Address, method: string, args?: Uint8Array[], options: ViewOptions = {}): Outcome {
    const { gasLimit = BLOCK_GAS_LIMIT, observer } = checkOptions(options, CALL_OPTIONS);
    c.serialize(c.u64, gasLimit);
    const call = { target, method, arguments: args };
    return this.blocks.view(call, gasLimit, { ...this.execution, observer });
  }

  transfer(to: string, amount: bigint, options: SendOptions = {}): Outcome & { hash: Hash } {
    return this.sendOne({ kind: "Transfer", recipient: resolveAccount(to), amount }, options);
  }

  /** Ends the epoch as if every validator had proposed its full share of blocks. */
  nextEpoch(): Receipt {
    return this.blocks.endEpoch(this.time()).receipt;
  }

  balance(account: string): bigint {
    return this.state.balance(resolveAccount(account));
  }

  nonce(account: string): bigint {
    return this.state.nonce(resolveAccount(account));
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

  /** The latest block's height. The next transaction sees one more. */
  height(): bigint {
    return this.latest.height;
  }

  /** The latest block. Its hash is the next transaction's `prev_block_hash`. */
  block(): Block {
    return structuredClone(this.latest.seal());
  }

  /** The timestamp of the next block, in seconds since 1970. */
  time(): number {
    return this.fixedTime ?? Math.floor(Date.now() / 1000);
  }

  epoch(): bigint {
    return staking.readEpoch(this.state);
  }

  pool(operator: string): Pool | undefined {
    return staking.readPool(this.state, resolveAccount(operator));
  }

  deposit(operator: string, owner: string): staking.Deposit | undefined {
    return staking.readDeposit(this.state, resolveAccount(operator), resolveAccount(owner));
  }

  stake(operator: string, owner: string): Stake | undefined {
    return staking.readStake(this.state, resolveAccount(operator), resolveAccount(owner));
  }

  validators(set: staking.ValidatorSetName = "current"): Pool[] {
    return staking.readValidators(this.state, staking.checkValidatorSet(set));
  }

  /** Makes an empty block at any height, and ends none of the epochs on the way there. */
  setHeight(height: bigint): void {
    c.serialize(c.u64, height);
    this.blocks.commit(this.blocks.begin(this.time(), height));
  }

  /** Stops the clock: every block has this timestamp until it is set again. */
  setTime(seconds: number): void {
    c.serialize(c.u32, seconds);
    this.fixedTime = seconds;
  }

  setBalance(account: string, balance: bigint): void {
    c.serialize(c.u64, balance);
    this.state.setBalance(resolveAccount(account), balance);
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
    const snapshot = Object.freeze({ height: this.height() });
    const { latest: head, fixedTime } = this;
    snapshots.set(snapshot, { state: this.state.fork(), head, fixedTime });
    return snapshot;
  }

  revert(snapshot: Snapshot): void {
    const saved = snapshots.get(snapshot);
    if (saved?.state.protocol !== this.protocol) {
      throw new PchainError(
        `Expected a snapshot of a ${this.protocol} chain, got ${quote(snapshot)}.`,
      );
    }
    this.state.restore(saved.state);
    this.blocks.head = saved.head;
    this.fixedTime = saved.fixedTime;
  }

  private get latest(): MinedBlock {
    return this.blocks.head as MinedBlock;
  }

  private get latestTransaction(): Transaction {
    return this.latest.transactions[0]!;
  }

  private sendOne(command: Command, options: SendOptions): Outcome & { hash: Hash } {
    if (command.kind !== "Call") checkOptions(options, SEND_OPTIONS);
    return withHash(this.mine([command], options).outcomes[0]!, this.latestTransaction.hash);
  }

  /** The base fee of the latest block, and of the next. */
  protected get baseFees(): { latest: bigint; next: bigint } {
    return { latest: this.latest.baseFeePerGas, next: nextBaseFee(this.latest) };
  }

  protected endEpochIfDue(): void {
    if (this.epochLength && this.blocks.isEpochDue(this.epochLength)) this.nextEpoch();
  }

  /** Every transaction but an epoch's end comes through here. */
  protected mine(draft: Draft, options: SendOptions): Receipt {
    const { from = DEFAULT_ACCOUNT, gasLimit = BLOCK_GAS_LIMIT, observer } = options;
    const signer = resolveAccount(from);
    this.endEpochIfDue();
    const block = this.blocks.begin(this.time());
    const nonce = this.state.nonce(signer);
    const transaction = unsignedTransaction({
      signer,
      nonce,
      commands: commandsOf(draft, this.protocol, signer, nonce),
      gasLimit,
      maxBaseFeePerGas: block.baseFeePerGas,
      priorityFeePerGas: options.priorityFeePerGas ?? 0n,
    });
    const execution = observer ? { ...this.execution, observer } : this.execution;
    const receipt = block.add(transaction, execution)!;
    this.blocks.commit(block);
    return receipt;
  }
}

function copy(bytes: Uint8Array): Uint8Array {
  if (bytes instanceof Uint8Array) return new Uint8Array(bytes);
  throw new PchainError(`Expected a Uint8Array, got ${quote(bytes)}.`);
}
