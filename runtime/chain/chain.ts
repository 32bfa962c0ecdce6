import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import { type Address, checkAddress } from "../protocol/address.js";
import type { Block } from "../protocol/block.js";
import * as c from "../protocol/codec.js";
import { CBI_VERSION, type Command } from "../protocol/command.js";
import { copyBlock } from "../protocol/copy.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { type Outcome, withHash } from "../protocol/receipt.js";
import { checkValidatorSet } from "../protocol/staking.js";
import { quote } from "../protocol/text.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type { Pool, Stake } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import { Budget } from "../wasm/limits.js";
import { deployProblem } from "../wasm/validity.js";
import { type Account, fundedAccounts, resolveAccount } from "./accounts.js";
import { nextBaseFee } from "./base-fee.js";
import { type ChainOptions, type ChainStart, startChain } from "./chain-start.js";
import { deployCommands, type DeployOutcome, deployOutcome, type Draft } from "./deployment.js";
import { FORK_ROOTS_NOTICE, type ForkInfo } from "./fork.js";
import { LogHistory } from "./log-history.js";
import { Miner, type Snapshot } from "./miner.js";
import { CALL_OPTIONS, checkOptions, DEPLOY_OPTIONS, SEND_OPTIONS } from "./options.js";
import type { CallOptions, DeployOptions, SendOptions, ViewOptions } from "./options.js";
import * as staking from "./staking.js";

export type { ChainOptions, Snapshot };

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
  private readonly state: WorldState;
  private readonly miner: Miner;
  private hasWarnedOfRoots = false;

  protected constructor(private readonly start: ChainStart) {
    this.state = start.state;
    this.miner = new Miner(start, new LogHistory(this));
  }

  static async create(options: ChainOptions = {}): Promise<Chain> {
    return new this(await startChain(options));
  }

  /** Where a fork starts, and whether its origin has moved since. Undefined if this is no fork. */
  get fork(): ForkInfo | undefined {
    return this.start.fork?.info;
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
    return this.miner.blocks.view(call, gasLimit, { ...this.start.execution, observer });
  }

  transfer(to: string, amount: bigint, options: SendOptions = {}): Outcome & { hash: Hash } {
    return this.sendOne({ kind: "Transfer", recipient: resolveAccount(to), amount }, options);
  }

  /** Ends the epoch as if every validator had proposed its full share of blocks. */
  nextEpoch(): Receipt {
    return this.miner.blocks.endEpoch(this.time()).receipt;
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

  /** On a fork it covers only what was written there. */
  stateHash(): Hash {
    if (this.fork && !this.hasWarnedOfRoots) console.warn(`warning: ${FORK_ROOTS_NOTICE}`);
    this.hasWarnedOfRoots = true;
    return this.state.stateHash();
  }

  /** The latest block's height. The next transaction sees one more. */
  height(): bigint {
    return this.miner.latest.height;
  }

  /** The latest block. Its hash is the next transaction's `prev_block_hash`. */
  block(): Block {
    return copyBlock(this.miner.latest.seal());
  }

  /** The timestamp of the next block, in seconds since 1970. */
  time(): number {
    return this.miner.time();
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
    return staking.readValidators(this.state, checkValidatorSet(set));
  }

  /** Makes an empty block at any height, and ends none of the epochs on the way there. */
  setHeight(height: bigint): void {
    c.serialize(c.u64, height);
    this.miner.blocks.commit(this.miner.blocks.begin(this.time(), height));
  }

  /** Stops the clock: every block has this timestamp until it is set again. */
  setTime(seconds: number): void {
    c.serialize(c.u32, seconds);
    this.miner.fixedTime = seconds;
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
    const problem = deployProblem(contract, new Budget(this.start.execution.limits));
    if (problem !== undefined) throw new PchainError(problem);
    this.state.setContract(checkAddress(address, "The contract"), contract, CBI_VERSION);
  }

  snapshot(): Snapshot {
    return this.miner.snapshot();
  }

  revert(snapshot: Snapshot): void {
    this.miner.revert(snapshot);
  }

  private get latestTransaction(): Transaction {
    return this.miner.latest.transactions[0]!;
  }

  private sendOne(command: Command, options: SendOptions): Outcome & { hash: Hash } {
    if (command.kind !== "Call") checkOptions(options, SEND_OPTIONS);
    return withHash(this.mine([command], options).outcomes[0]!, this.latestTransaction.hash);
  }

  /** The base fee of the latest block, and of the next. */
  protected get baseFees(): { latest: bigint; next: bigint } {
    return { latest: this.miner.latest.baseFeePerGas, next: nextBaseFee(this.miner.latest) };
  }

  protected endEpochIfDue(): void {
    this.miner.endEpochIfDue();
  }

  /** On a fork, undoes all of `work` if it throws. */
  protected wholeOrNothing<T>(work: () => T): T {
    return this.miner.wholeOrNothing(work);
  }

  /** Every transaction but an epoch's end comes through here. */
  protected mine(draft: Draft, options: SendOptions): Receipt {
    return this.wholeOrNothing(() => this.miner.mine(draft, options));
  }
}

function copy(bytes: Uint8Array): Uint8Array {
  if (bytes instanceof Uint8Array) return new Uint8Array(bytes);
  throw new PchainError(`Expected a Uint8Array, got ${quote(bytes)}.`);
}
