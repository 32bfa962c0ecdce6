export type { Account } from "./chain/accounts.js";
export {
  type CallOptions,
  Chain,
  type ChainOptions,
  type SendOptions,
  type Snapshot,
  type ViewOptions,
} from "./chain/chain.js";
export type { ContractCall, GasCategory, Observer } from "./execution/observer.js";
export type { Receipt } from "./execution/transition.js";
export type { Address } from "./protocol/address.js";
export type { Command } from "./protocol/command.js";
export {
  DecodeError,
  InvalidTransactionError,
  LimitError,
  PchainError,
  UndefinedOutcomeError,
} from "./protocol/errors.js";
export type { Hash } from "./protocol/hash.js";
export type { ExitCode, Log, Outcome } from "./protocol/receipt.js";
export type { Protocol } from "./protocol/transaction.js";
export type { Limits } from "./wasm/limits.js";
