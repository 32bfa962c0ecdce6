export type { Account } from "./chain/accounts.js";
export { Chain, type ChainOptions, type Snapshot } from "./chain/chain.js";
export { predictAddress } from "./chain/deployment.js";
export { ForkError, type ForkInfo, type ForkOptions } from "./chain/fork.js";
export type {
  CallOptions,
  DeployOptions,
  Sending,
  SendOptions,
  ViewOptions,
} from "./chain/options.js";
export type { Deposit, ValidatorSetName } from "./chain/staking.js";
export { CallError } from "./contract/call-error.js";
export { type Contract, type ContractType, defineContract } from "./contract/contract.js";
export type { ContractEvent } from "./contract/event-query.js";
export type { ContractOutcome } from "./contract/events.js";
export { listEvents } from "./contract/list-events.js";
export type { Pending } from "./contract/pending.js";
export type {
  StoredIterableMap,
  StoredMap,
  StoredValue,
  StoredVector,
} from "./contract/storage.js";
export { ChainResetError } from "./contract/watch.js";
export { watchEvents } from "./contract/watch-events.js";
export type { ContractCall, GasCategory, Observer } from "./execution/observer.js";
export type { Receipt } from "./execution/transition.js";
export { readAbiFile } from "#abi-file";
export {
  type AbiValue,
  decodeResult,
  decodeValue,
  encodeArguments,
  encodeValue,
} from "./abi/values.js";
export { MerkleTree } from "./abi/merkle-tree.js";
export type { Abi, AbiType } from "./abi/abi.js";
export type { Address } from "./protocol/address.js";
export type { Block, BlockHeader, BlockReceipt } from "./protocol/block.js";
export type { Command } from "./protocol/command.js";
export type { PrivateKey } from "./protocol/ed25519.js";
export {
  DecodeError,
  InvalidTransactionError,
  LimitError,
  PchainError,
  UndefinedOutcomeError,
} from "./protocol/errors.js";
export type { Hash } from "./protocol/hash.js";
export type { ExitCode, Log, Outcome } from "./protocol/receipt.js";
export type { Protocol, Transaction } from "./protocol/transaction.js";
export { Client, type ClientOptions } from "./rpc/client.js";
export type { NodeSnapshot } from "./rpc/control-messages.js";
export { RejectedError, RpcError, UnsettledError } from "./rpc/errors.js";
export type { ExternalSigner } from "./rpc/external-signer.js";
export type { WalletProvider } from "./rpc/wallet.js";
export { WalletError } from "./rpc/wallet-error.js";
export type { Pool, Stake } from "./state/network-account.js";
export type { EngineName } from "./wasm/engine.js";
export type { Limits } from "./wasm/limits.js";
