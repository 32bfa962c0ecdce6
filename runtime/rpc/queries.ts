// One question at a time, on top of the RPCs that take many.
import type { Deposit, ValidatorSetName } from "../chain/staking.js";
import type { Address } from "../protocol/address.js";
import type { Block, BlockHeader, BlockReceipt } from "../protocol/block.js";
import { DecodeError, PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { type Protocol, type Transaction, transactionSize } from "../protocol/transaction.js";
import type { TransactionBody } from "../protocol/transaction.js";
import type { Stake } from "../state/network-account.js";
import { DroppedError, isPassing, isUndelivered } from "./errors.js";
import { RejectedError, RpcError, UnsettledError } from "./errors.js";
import type * as m from "./messages.js";
import type { NodeHints } from "./node-hints.js";
import { MAX_TRANSACTION_BYTES } from "./routes.js";
import { identify } from "./ticket-format.js";

/** One node behind a URL may name a latest block that the next to be asked does not have yet. */
const HEADER_TRIES = 3;

/** Whether the reply is one that a node without `/v2`, or a gateway in front of it, may give. */
function suggestsV1(error: unknown): boolean {
  // To a page, a 404 that lacks the CORS headers looks like a broken connection.
  if (error instanceof DroppedError) return true;
  if (!(error instanceof RpcError) || isPassing(error)) return false;
  return error.status !== undefined || error.cause instanceof DecodeError;
}

/** A node would hang up in the middle of such a request, and leave its fate unclear. */
export function refuseOversized(body: TransactionBody): void {
  const size = transactionSize(body);
  // A `/v2` request starts with a byte for the protocol.
  if (size < MAX_TRANSACTION_BYTES) return;
  throw new PchainError(
    `The transaction has ${size} bytes, and no block holds one of ${MAX_TRANSACTION_BYTES} or more. Nothing was sent. Split it, or make its arguments smaller.`,
  );
}

/** For an error from before a transaction could have reached the node. */
export function throwNotSent(error: unknown): never {
  if (!(error instanceof RpcError)) throw error;
  throw new RpcError(`${error.message.trim()} Nothing was sent.`, error.status);
}

function answered<T>(value: T | undefined, what: string): T {
  if (value !== undefined) return value;
  throw new RpcError(`The node's answer lacks ${what}.`);
}

/** Puts a node's reason on the outcome that failed. */
export function withReason(receipt: BlockReceipt, reason: string | undefined): BlockReceipt {
  const failed = receipt.outcomes.find(({ exitCode }) => exitCode !== "Success");
  if (failed && reason) failed.error = reason;
  return receipt;
}

export class Queries {
  /** What a development node said of itself when it was last asked for its latest block. */
  hints: NodeHints | undefined;
  private knownProtocol: Protocol | undefined;

  constructor(private readonly rpc: m.Rpc) {}

  /** That of the latest block. A node that has no `/v2` routes runs V1. */
  async protocol(): Promise<Protocol> {
    if (this.knownProtocol) return this.knownProtocol;
    const header = await this.findLatestHeader(async (blockHash) => {
      let failure: unknown;
      try {
        const { header } = await this.rpc("block_header", { blockHash }, "v2");
        if (header) return header;
      } catch (error) {
        if (!suggestsV1(error)) throw error;
        failure = error;
      }
      // A V2 chain has no header to give here, so a blocked `/v2` does not pass for V1.
      const { header } = await this.rpc("block_header", { blockHash }, "v1");
      if (!header && failure) throw failure;
      return header;
    });
    return (this.knownProtocol = header.protocol);
  }

  private async findLatestHeader(
    ask: (blockHash: Hash) => Promise<m.Versioned<BlockHeader> | undefined>,
  ): Promise<m.Versioned<BlockHeader>> {
    let header;
    for (let tries = 0; !header && tries < HEADER_TRIES; tries++) {
      header = await ask(await this.latestHash());
    }
    return answered(header, "its latest block");
  }

  /** Calls an RPC by the route of the node's protocol. */
  async ask<Name extends m.RpcName>(name: Name, request: m.Requests[Name]): Promise<m.Reply<Name>> {
    return this.rpc(name, request, await this.protocol());
  }

  async latestHash(): Promise<Hash> {
    const { blockHash, hints } = await this.rpc("highest_committed_block", {});
    this.hints = hints;
    return answered(blockHash, "a latest block");
  }

  /** Of the latest block, or of the one at a height. A hash is returned as it is. */
  async blockHash(which?: bigint | Hash): Promise<Hash | undefined> {
    if (which === undefined) return this.latestHash();
    if (typeof which === "string") return which;
    return (await this.rpc("block_hash_by_height", { height: which })).blockHash;
  }

  async latestHeader(): Promise<BlockHeader> {
    const ask = async (blockHash: Hash): Promise<m.Versioned<BlockHeader> | undefined> =>
      (await this.ask("block_header", { blockHash })).header;
    return (await this.findLatestHeader(ask)).value;
  }

  async blockAt(height: bigint): Promise<Block | undefined> {
    const blockHash = await this.blockHash(height);
    if (blockHash === undefined) return undefined;
    return (await this.ask("block", { blockHash })).block?.value;
  }

  async state(request: m.Requests["state"]): Promise<m.StateSnapshot> {
    const { result } = await this.ask("state", request);
    if (result.kind === "Ok") return result;
    throw new PchainError("The storage key is longer than any that the node can hold.");
  }

  async account(address: Address, includeContract = false): Promise<m.AccountState> {
    return (await this.datedAccount(address, includeContract)).account;
  }

  /** With the block as of which the node answered, which need not be the latest. */
  async datedAccount(
    address: Address,
    includeContract = false,
  ): Promise<{ account: m.AccountState; blockHash: Hash }> {
    const request = { accounts: [address], includeContract, storageKeys: [] };
    const { accounts, blockHash } = await this.state(request);
    return { account: answered(accounts[0], "the account").account, blockHash };
  }

  async storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    const storageKeys = [{ address, keys: [key] }];
    const { storage } = await this.state({ accounts: [], includeContract: false, storageKeys });
    const value = storage[0]?.tuples[0]?.value;
    return value?.length ? value : undefined;
  }

  async pool(operator: Address, includeStakes: boolean): Promise<m.PoolAnswer | undefined> {
    return (await this.ask("pools", { operators: [operator], includeStakes })).pools[0]?.answer;
  }

  async deposit(position: m.Position): Promise<Deposit | undefined> {
    return (await this.ask("deposits", { positions: [position] })).deposits[0]?.deposit;
  }

  async stake(position: m.Position): Promise<Stake | undefined> {
    return (await this.ask("stakes", { positions: [position] })).stakes[0]?.stake;
  }

  async validators(
    set: ValidatorSetName,
    withDelegators: boolean,
  ): Promise<m.ValidatorSet | undefined> {
    const none = { isWanted: false, withDelegators: false };
    const wanted = { [set]: { isWanted: true, withDelegators } };
    const reply = await this.ask("validator_sets", {
      previous: none,
      current: none,
      next: none,
      ...wanted,
    });
    return set === "previous" ? reply.previous?.set : reply[set];
  }

  async receipt(transactionHash: Hash): Promise<BlockReceipt | undefined> {
    const { receipt, reason, ...reply } = await this.ask("receipt", { transactionHash });
    if (receipt && reply.transactionHash !== transactionHash) {
      throw new RpcError("The node answered with the receipt of another transaction.");
    }
    return receipt && withReason(receipt.value, reason);
  }

  /**
   * `protocol` is the one that the transaction was signed for. After an UnsettledError the node may
   * have the transaction, and after any other error it has not taken it from this call.
   */
  async submit(value: Transaction, protocol: Protocol): Promise<void> {
    refuseOversized(value);
    const own = await this.protocol().catch(throwNotSent);
    if (protocol !== own) {
      throw new PchainError(
        `The transaction is ${protocol.toUpperCase()}, but the chain runs ${own.toUpperCase()}. Create it with --${own}.`,
      );
    }
    const { error, reason } = await this.ask("submit_transaction", {
      transaction: { protocol, value },
    }).catch((cause: unknown) => {
      if (!(cause instanceof RpcError) || isUndelivered(cause)) return throwNotSent(cause);
      throw Object.assign(new UnsettledError(identify(value, protocol), cause.message), { cause });
    });
    if (error) throw new RejectedError(error, reason);
  }
}
