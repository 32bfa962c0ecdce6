// What `Chain` and `Client` take alike.
import type { Observer } from "../execution/observer.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { asObject } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";

export interface ViewOptions {
  /** The default is a whole block's gas. */
  gasLimit?: bigint;
  observer?: Observer;
}

/** A signed transaction that is about to leave for a node. */
export interface Sending {
  hash: Hash;
  nonce: bigint;
  /** Where it deploys a contract, if it does. */
  address?: Address;
  /** For `client.resume`. It holds the signed transaction, and no secret. */
  ticket: string;
}

export interface TransactionOptions extends ViewOptions {
  /** Grays for the proposer for each unit of gas, on top of the base fee. */
  priorityFeePerGas?: bigint;
  /**
   * Awaited before the transaction leaves, and again for its successor if another takes its nonce.
   * A `Chain` sends nothing, so it never calls this.
   */
  onSent?(sending: Sending): unknown;
}

export interface SendOptions extends TransactionOptions {
  /** A development account's name, or any address. The default is alice. */
  from?: string;
}

export interface CallOptions extends SendOptions {
  /** Grays to send along. Even 0n pays for a transfer; leaving it out does not. */
  amount?: bigint;
}

/** A call of a new contract in the transaction that deploys it. */
export interface InitCall {
  method: string;
  /** Each is one argument in Borsh. */
  args?: Uint8Array[];
  amount?: bigint;
}

export interface DeployOptions extends SendOptions {
  /** If this call fails, there is no contract. The outcome is the call's, with the gas of both. */
  init?: InitCall;
}

export const SEND_OPTIONS = ["from", "gasLimit", "observer", "priorityFeePerGas", "onSent"];
export const DEPLOY_OPTIONS = [...SEND_OPTIONS, "init"];
/** A view takes these too, so that one set of options can serve all of a contract's methods. */
export const CALL_OPTIONS = [...SEND_OPTIONS, "amount"];

/** A misspelt option would be left out silently: the wrong sender would pay, or pay nothing. */
export function checkOptions<T>(options: T, names: readonly string[]): T {
  asObject(options, "The options argument", names);
  return options;
}

export function checkProtocol(protocol: Protocol): Protocol {
  if (protocol === "v1" || protocol === "v2") return protocol;
  throw new PchainError(`The protocol must be "v1" or "v2", got ${quote(protocol)}.`);
}

/** With one block an epoch, every block would end one and none could hold a transaction. */
export function checkEpochLength(blocks: number): number {
  if (Number.isInteger(blocks) && blocks >= 2 && blocks < 2 ** 32) return blocks;
  throw new PchainError(`An epoch's length must be 2 or more blocks, got ${quote(blocks)}.`);
}
