import type { Address } from "../protocol/address.js";
import type { Command } from "../protocol/command.js";
import type { Log, Outcome } from "../protocol/receipt.js";
import type { HostName } from "../wasm/host-imports.js";

/**
 * What gas is paid for. "memory" is the host copying to or from a contract. "adjustment" is what a
 * command was not made to pay in the end: all beyond the gas limit, and refunds below zero.
 */
export type GasCategory =
  | "inclusion"
  | "code"
  | "instructions"
  | "memory"
  | "storage"
  | "balance"
  | "log"
  | "return"
  | "crypto"
  | "adjustment";

/** One call of a contract, by a transaction or by another contract. */
export interface ContractCall {
  caller: Address;
  target: Address;
  method: string;
  arguments?: Uint8Array[];
  amount?: bigint;
  /** Zero for the call that a command makes. */
  depth: number;
}

/** Watches a transaction without changing it. The bytes that it is shown must be left as they are. */
export interface Observer {
  /** `actor` is the signer, or the contract that deferred the command. */
  enterCommand?(command: Command, actor: Address): void;
  leaveCommand?(outcome: Outcome): void;
  enterCall?(call: ContractCall): void;
  /** `trap` is why the call failed. `trapLocations` finds where from its stack. */
  leaveCall?(call: ContractCall, returnValue: Uint8Array | undefined, trap?: Error): void;
  hostCall?(name: HostName, args: readonly number[]): void;
  storageRead?(address: Address, key: Uint8Array, value: Uint8Array | undefined): void;
  /** An empty `value` deletes the key. */
  storageWrite?(address: Address, key: Uint8Array, value: Uint8Array, old?: Uint8Array): void;
  transfer?(from: Address, to: Address, amount: bigint): void;
  log?(address: Address, log: Log): void;
  /** The amounts, of which refunds are negative, add up to the transaction's gas. */
  gas?(category: GasCategory, amount: number): void;
  /**
   * The running contract's stack of function indices, outermost first, whenever it changes. Gas
   * that is reported next belongs to it. Contracts run more slowly if this is present.
   */
  functionStack?(functions: readonly number[]): void;
}

/** Other code to run in a contract's place, for diagnosis. Its receipts are not the network's. */
export interface Substitute {
  code: Uint8Array;
  /** Imports beyond the host's, by name. They cost no gas. */
  imports: Record<string, (memory: Uint8Array, ...args: number[]) => number | bigint | void>;
}
