// One question at a time, on top of the RPCs that take many.
import type { Deposit, ValidatorSetName } from "../chain/staking.js";
import type { Address } from "../protocol/address.js";
import type { BlockHeader, BlockReceipt } from "../protocol/block.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type { Stake } from "../state/network-account.js";
import { RpcError } from "./http.js";
import type * as m from "./messages.js";

/** The node answered, and did not accept the transaction. Nothing has changed. */
export class RejectedError extends PchainError {
  constructor(
    readonly code: m.SubmitError,
    reason?: string,
  ) {
    const advice = reason ?? "Check its nonce, fees and gas limit, and the signer's balance.";
    super(`The node refused the transaction (${code}). ${advice}`);
  }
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
  private knownProtocol: Protocol | undefined;

  constructor(private readonly rpc: m.Rpc) {}

  /** That of the latest block. A node that has no `/v2` routes runs V1. */
  async protocol(): Promise<Protocol> {
    if (this.knownProtocol) return this.knownProtocol;
    const blockHash = await this.latestHash();
    try {
      const { header } = await this.rpc("block_header", { blockHash }, "v2");
      return (this.knownProtocol = answered(header, "its latest block").protocol);
    } catch (error) {
      const status = error instanceof RpcError ? (error.status ?? 0) : 0;
      if (![400, 404, 405].includes(status)) throw error;
      return (this.knownProtocol = "v1");
    }
  }

  /** Calls an RPC by the route of the node's protocol. */
  async ask<Name extends m.RpcName>(name: Name, request: m.Requests[Name]): Promise<m.Reply<Name>> {
    return this.rpc(name, request, await this.protocol());
  }

  async latestHash(): Promise<Hash> {
    return answered((await this.rpc("highest_committed_block", {})).blockHash, "a latest block");
  }

  /** Of the latest block, or of the one at a height. A hash is returned as it is. */
  async blockHash(which?: bigint | Hash): Promise<Hash | undefined> {
    if (which === undefined) return this.latestHash();
    if (typeof which === "string") return which;
    return (await this.rpc("block_hash_by_height", { height: which })).blockHash;
  }

  async latestHeader(): Promise<BlockHeader> {
    const { header } = await this.ask("block_header", { blockHash: await this.latestHash() });
    return answered(header, "its latest block").value;
  }

  async state(request: m.Requests["state"]): Promise<m.StateSnapshot> {
    const { result } = await this.ask("state", request);
    if (result.kind === "Ok") return result;
    throw new PchainError("The storage key is longer than any that the node can hold.");
  }

  async account(address: Address, includeContract = false): Promise<m.AccountState> {
    const { accounts } = await this.state({
      accounts: [address],
      includeContract,
      storageKeys: [],
    });
    return answered(accounts[0], "the account").account;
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
    const { receipt, reason } = await this.ask("receipt", { transactionHash });
    return receipt && withReason(receipt.value, reason);
  }

  /** `protocol` is the one that the transaction was signed for. */
  async submit(value: Transaction, protocol: Protocol): Promise<void> {
    const own = await this.protocol();
    if (protocol !== own) {
      throw new PchainError(
        `The transaction is ${protocol.toUpperCase()}, but the chain runs ${own.toUpperCase()}. Create it with --${own}.`,
      );
    }
    const { error, reason } = await this.ask("submit_transaction", {
      transaction: { protocol, value },
    });
    if (error) throw new RejectedError(error, reason);
  }
}
