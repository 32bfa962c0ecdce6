// The requests and responses of ParallelChain's RPC API, as pchain-types declares them. A Borsh map
// or set has the bytes of a list of its entries, and is held as one.
import type { Deposit } from "../chain/staking.js";
import type { Address } from "../protocol/address.js";
import type { Block, BlockHeader, BlockReceipt } from "../protocol/block.js";
import type { Hash } from "../protocol/hash.js";
import type { Outcome } from "../protocol/receipt.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type { Pool, Stake } from "../state/network-account.js";
import type { NodeHints } from "./node-hints.js";

/** A value whose bytes depend on the protocol. The routes without `/v2` carry only V1. */
export interface Versioned<T> {
  protocol: Protocol;
  value: T;
}

export interface AccountState {
  kind: "WithContract" | "WithoutContract";
  nonce: bigint;
  balance: bigint;
  contract?: Uint8Array;
  cbiVersion?: number;
  storageHash?: Hash;
}

export interface StorageTuple {
  key: Uint8Array;
  value: Uint8Array;
}

export interface StateSnapshot {
  accounts: { address: Address; account: AccountState }[];
  /** An absent key is left out. */
  storage: { address: Address; tuples: StorageTuple[] }[];
  blockHash: Hash;
}

export type BarePool = Omit<Pool, "delegatedStakes">;

export type PoolAnswer =
  { kind: "WithStakes"; pool: Pool } | { kind: "WithoutStakes"; pool: BarePool };

export type ValidatorSet =
  { kind: "WithDelegators"; pools: Pool[] } | { kind: "WithoutDelegators"; pools: BarePool[] };

export interface Position {
  operator: Address;
  owner: Address;
}

export interface SetRequest {
  isWanted: boolean;
  withDelegators: boolean;
}

export const SUBMIT_ERRORS = {
  v1: ["UnacceptableNonce", "MempoolFull", "Other"],
  v2: [
    "NonceLTCommitted",
    "BaseFeePerGasTooLow",
    "MempoolIsFull",
    "TransactionVersionTooOld",
    "Other",
  ],
} as const;

export type SubmitError = (typeof SUBMIT_ERRORS)[Protocol][number];

/** V2 has no error code for a nonce that another transaction holds, so a client looks for this. */
export const RIVAL_IS_WAITING = "is waiting. To replace it";

export interface Place {
  blockHash?: Hash;
  position?: number;
}

export interface Requests {
  submit_transaction: { transaction: Versioned<Transaction> };
  transaction: { transactionHash: Hash; includeReceipt: boolean };
  transaction_position: { transactionHash: Hash };
  receipt: { transactionHash: Hash };
  block: { blockHash: Hash };
  block_header: { blockHash: Hash };
  block_height_by_hash: { blockHash: Hash };
  block_hash_by_height: { height: bigint };
  highest_committed_block: object;
  state: {
    accounts: Address[];
    includeContract: boolean;
    storageKeys: { address: Address; keys: Uint8Array[] }[];
  };
  validator_sets: { previous: SetRequest; current: SetRequest; next: SetRequest };
  pools: { operators: Address[]; includeStakes: boolean };
  deposits: { positions: Position[] };
  stakes: { positions: Position[] };
  view: { target: Address; method: Uint8Array; arguments?: Uint8Array[] };
}

export interface Responses {
  submit_transaction: { error?: SubmitError };
  transaction: { transaction?: Versioned<Transaction>; receipt?: Versioned<BlockReceipt> } & Place;
  transaction_position: { transactionHash?: Hash } & Place;
  receipt: { transactionHash: Hash; receipt?: Versioned<BlockReceipt> } & Place;
  block: { block?: Versioned<Block> };
  block_header: { header?: Versioned<BlockHeader> };
  block_height_by_hash: { blockHash: Hash; height?: bigint };
  block_hash_by_height: { height: bigint; blockHash?: Hash };
  highest_committed_block: { blockHash?: Hash };
  /** Only `/v2` can say that a key is too long. */
  state: { result: ({ kind: "Ok" } & StateSnapshot) | { kind: "KeyTooLong" } };
  validator_sets: {
    /** Present if it was asked for, and without a `set` in epoch 0. */
    previous?: { set?: ValidatorSet };
    current?: ValidatorSet;
    next?: ValidatorSet;
    blockHash: Hash;
  };
  pools: { pools: { operator: Address; answer?: PoolAnswer }[]; blockHash: Hash };
  deposits: { deposits: (Position & { deposit?: Deposit })[]; blockHash: Hash };
  stakes: { stakes: (Position & { stake?: Stake })[]; blockHash: Hash };
  view: { outcome: Versioned<Outcome> };
}

export type RpcName = keyof Requests;

/** `reason` is why something failed or was refused. Only a pchain-as node gives it, or `hints`. */
export type Reply<Name extends RpcName> = Responses[Name] & { reason?: string; hints?: NodeHints };

/** Asks a node, in this process or over HTTP. `route` picks between an RPC and its `/v2`. */
export type Rpc = <Name extends RpcName>(
  name: Name,
  request: Requests[Name],
  route?: Protocol,
) => Promise<Reply<Name>>;
