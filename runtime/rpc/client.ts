import {
  deployCommands,
  type DeployOutcome,
  deployOutcome,
  type Draft,
} from "../chain/deployment.js";
import { CALL_OPTIONS, checkOptions, DEPLOY_OPTIONS, SEND_OPTIONS } from "../chain/options.js";
import type { CallOptions, DeployOptions, SendOptions, ViewOptions } from "../chain/options.js";
import type { Deposit, ValidatorSetName } from "../chain/staking.js";
import type { Receipt } from "../execution/transition.js";
import { type Address, checkAddress, isAddress } from "../protocol/address.js";
import type { Block, BlockReceipt } from "../protocol/block.js";
import * as c from "../protocol/codec.js";
import { type Command, commandCodec } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { type Outcome, withHash } from "../protocol/receipt.js";
import { checkValidatorSet, EPOCH_KEY, NETWORK_ADDRESS } from "../protocol/staking.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import type { Pool, Stake } from "../state/network-account.js";
import { AUTHOR_OPTIONS, type AuthorOptions, Authors } from "./authors.js";
import type { NodeSnapshot } from "./control-messages.js";
import { parseHttpUrl, publicUrlOf } from "./locality.js";
import type { Position } from "./messages.js";
import type { Queries } from "./queries.js";
import { RemoteNode, type RemoteOptions } from "./remote-node.js";
import type { Sent } from "./settle.js";

export interface ClientOptions extends RemoteOptions, AuthorOptions {}

/**
 * Any ParallelChain node, with the methods of `Chain`. It works out the nonce, the fee and the gas
 * limit of a transaction, signs it, and waits for its receipt.
 *
 * @example
 * const client = new Client("http://127.0.0.1:8080");
 * const { address } = await client.deploy(wasm);
 * (await client.call(address, "grow_up")).gasUsed;
 */
export class Client {
  private readonly node: RemoteNode;
  private readonly queries: Queries;
  private readonly authors: Authors;
  /** Finding out who sends takes time, and sends must still go in the order of their calls. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(url: string, options: ClientOptions = {}) {
    checkOptions(options, [
      ...AUTHOR_OPTIONS,
      "allowDevelopmentKeys",
      "priorityFeePerGas",
      "timeout",
    ]);
    this.node = new RemoteNode(url, options);
    this.queries = this.node.queries;
    const publicUrl = publicUrlOf(parseHttpUrl(url), options.allowDevelopmentKeys);
    this.authors = new Authors(options, publicUrl, this.node);
  }

  /** Like `chain.protocol`, once awaited. */
  get protocol(): Promise<Protocol> {
    return this.queries.protocol();
  }

  /**
   * The address of the default sender. A wallet is asked for permission if need be, and checked to
   * be on this node's network. That may open a pop-up, so call it after a click.
   */
  connect(): Promise<Address> {
    return this.authors.connect();
  }

  /** The address of the default sender, without any pop-up. Undefined if there is none to use yet. */
  account(): Promise<Address | undefined> {
    return this.authors.account();
  }

  /** Tells the listener of each new value of `account()`, until the returned function is called. */
  onAccountChange(listener: (account: Address | undefined) => void): () => void {
    return this.authors.watch(listener);
  }

  /** Sends the commands as one transaction: all of them take effect, or none. */
  async send(commands: Command[], options: SendOptions = {}): Promise<Receipt & { hash: Hash }> {
    return receiptOf(await this.submit(commands, options));
  }

  /**
   * The receipt of a transaction that may have been sent, by the ticket that `onSent` gave. The same
   * bytes are sent again if need be, so it happens at most once.
   */
  async resume(ticket: string): Promise<Receipt & { hash: Hash }> {
    return receiptOf(await this.node.resume(ticket));
  }

  /** The receipt that `send` would give now. Nothing is sent. */
  async simulate(commands: Command[], options: SendOptions = {}): Promise<Receipt> {
    const { simulate } = await import("./sending.js");
    return simulate(this.queries, commands, await this.authors.sender(options.from), options);
  }

  async deploy(code: Uint8Array, options: DeployOptions = {}): Promise<DeployOutcome> {
    const { init, ...rest } = checkOptions(options, DEPLOY_OPTIONS);
    // Any address will do for checking and copying. The real one waits for the nonce.
    const [deploy, call] = this.authors.check(copyOf(deployCommands(code, init, NETWORK_ADDRESS)));
    const draft = (target: Address): Command[] =>
      call?.kind === "Call" ? [deploy!, { ...call, target }] : [deploy!];
    const { transaction, receipt } = await this.inTurn(draft, rest);
    return deployOutcome(await this.protocol, transaction, receipt);
  }

  /** Each of `args` is one argument in Borsh. */
  async call(
    target: Address,
    method: string,
    args?: Uint8Array[],
    options: CallOptions = {},
  ): Promise<Outcome & { hash: Hash }> {
    const { amount, ...rest } = checkOptions(options, CALL_OPTIONS);
    const command = { kind: "Call", target, method, arguments: args, amount } as const;
    return outcomeOf(await this.submit([command], rest));
  }

  /** Calls a method without a transaction. It fails if it tries to change anything. */
  async view(
    target: Address,
    method: string,
    args?: Uint8Array[],
    options: ViewOptions = {},
  ): Promise<Outcome> {
    return this.node.view({ target, method, arguments: args }, checkOptions(options, CALL_OPTIONS));
  }

  async transfer(
    to: string,
    amount: bigint,
    options: SendOptions = {},
  ): Promise<Outcome & { hash: Hash }> {
    checkOptions(options, SEND_OPTIONS);
    const commands = this.authors
      .address(to)
      .then((recipient) => this.authors.check(copyOf([{ kind: "Transfer", recipient, amount }])));
    return outcomeOf(await this.inTurn(commands, options));
  }

  async balance(account: string): Promise<bigint> {
    return (await this.queries.account(await this.authors.address(account))).balance;
  }

  async nonce(account: string): Promise<bigint> {
    return (await this.queries.account(await this.authors.address(account))).nonce;
  }

  async code(address: Address): Promise<Uint8Array | undefined> {
    return (await this.queries.account(checkAddress(address, "The contract"), true)).contract;
  }

  async storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.queries.storage(checkAddress(address, "The contract"), key);
  }

  async stateHash(): Promise<Hash> {
    return (await this.queries.latestHeader()).stateHash;
  }

  async height(): Promise<bigint> {
    return (await this.queries.latestHeader()).height;
  }

  /** The latest block, or the one with this height or hash. */
  block(): Promise<Block>;
  block(which: bigint | Hash): Promise<Block | undefined>;
  async block(which?: bigint | Hash): Promise<Block | undefined> {
    const blockHash = await this.queries.blockHash(which);
    return blockHash === undefined
      ? undefined
      : (await this.queries.ask("block", { blockHash })).block?.value;
  }

  /** Undefined until a block holds the transaction. */
  async receipt(hash: Hash): Promise<BlockReceipt | undefined> {
    if (!isAddress(hash)) {
      throw new PchainError(`Expected a hash (43 base64url characters), got ${quote(hash)}.`);
    }
    return this.queries.receipt(hash);
  }

  async epoch(): Promise<bigint> {
    const bytes = await this.queries.storage(NETWORK_ADDRESS, EPOCH_KEY);
    return bytes ? c.deserialize(c.u64, bytes) : 0n;
  }

  async pool(operator: string): Promise<Pool | undefined> {
    const answer = await this.queries.pool(await this.authors.address(operator), true);
    return answer && { delegatedStakes: [], ...answer.pool };
  }

  async deposit(operator: string, owner: string): Promise<Deposit | undefined> {
    return this.queries.deposit(await this.position(operator, owner));
  }

  async stake(operator: string, owner: string): Promise<Stake | undefined> {
    return this.queries.stake(await this.position(operator, owner));
  }

  async validators(set: ValidatorSetName = "current"): Promise<Pool[]> {
    const answer = await this.queries.validators(checkValidatorSet(set), true);
    return (answer?.pools ?? []).map((pool) => ({ delegatedStakes: [], ...pool }));
  }

  /** The timestamp of the next block, in seconds since 1970. */
  async time(): Promise<number> {
    return (await import("./controls.js")).nextTime(this.queries);
  }

  // The controls. Only a development node obeys them.

  /** Every block has this timestamp until it is set again, unless the clock is left `running`. */
  async setTime(seconds: number, options: { running?: boolean } = {}): Promise<void> {
    const { running = false } = checkOptions(options, ["running"]);
    await this.node.control({ kind: "SetTime", time: seconds, running });
  }

  /** Like `setStorage` and `setCode`, it makes a block. */
  async setBalance(account: string, balance: bigint): Promise<void> {
    const address = await this.authors.address(account);
    await this.node.control({ kind: "SetBalance", address, balance });
  }

  /** An empty value deletes the key. */
  async setStorage(address: Address, key: Uint8Array, value: Uint8Array): Promise<void> {
    await this.node.control({ kind: "SetStorage", address, key, value });
  }

  /** Puts a contract at any address, and keeps the storage that is there. */
  async setCode(address: Address, code: Uint8Array): Promise<void> {
    await this.node.control({ kind: "SetCode", address, code });
  }

  /** Makes up to 10,000 blocks, of the transactions that wait or of nothing. */
  async mine(count: number | bigint = 1): Promise<void> {
    await this.node.control({
      kind: "Mine",
      count: typeof count === "bigint" ? Number(count) : count,
    });
  }

  /** Ends the epoch as if every validator had proposed its full share of blocks. */
  async nextEpoch(): Promise<Receipt> {
    const { receipt, validatorChanges } = await this.node.control({ kind: "NextEpoch" });
    return { ...receipt!, validatorChanges };
  }

  async snapshot(): Promise<NodeSnapshot> {
    const { height, id } = await this.node.control({ kind: "Snapshot" });
    return { height, id: id! };
  }

  /** Later blocks go, and so do the transactions that wait. A snapshot's id will do too. */
  async revert(snapshot: NodeSnapshot | string): Promise<void> {
    const id = typeof snapshot === "string" ? snapshot : snapshot?.id;
    await this.node.control({ kind: "Revert", id });
  }

  private async position(operator: string, owner: string): Promise<Position> {
    const { authors } = this;
    return { operator: await authors.address(operator), owner: await authors.address(owner) };
  }

  private submit(commands: Command[], options: SendOptions): Promise<Sent> {
    checkOptions(options, SEND_OPTIONS);
    return this.inTurn(this.authors.check(copyOf(commands)), options);
  }

  private async inTurn(draft: Draft | Promise<Draft>, options: SendOptions): Promise<Sent> {
    // The commands come first, so that a wrong one opens no pop-up.
    const prepared = (async () => [await draft, await this.authors.find(options.from)] as const)();
    const turn = Promise.allSettled([this.turn, prepared]);
    this.turn = turn.then(() => {});
    await turn;
    return this.node.sender.send(...(await prepared), options);
  }
}

function outcomeOf({ transaction, receipt }: Sent): Outcome & { hash: Hash } {
  return withHash(receipt.outcomes[0]!, transaction.hash);
}

function receiptOf({ transaction: { hash }, receipt }: Sent): Receipt & { hash: Hash } {
  for (const outcome of receipt.outcomes) withHash(outcome, hash);
  return { ...receipt, hash };
}

/** Encoding checks the values, and the copy lets the caller reuse its arrays while a send waits. */
function copyOf(commands: Command[]): Command[] {
  const list = c.array(commandCodec);
  return c.deserialize(list, c.serialize(list, commands));
}
