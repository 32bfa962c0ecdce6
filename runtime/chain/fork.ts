// What a chain needs to start from another node's state. `#fork` opens one; docs/forking.md.
import type { BlockHeader } from "../protocol/block.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { Protocol } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";

export interface ForkOptions {
  /** The node to read from. Without it, only what `file` holds can be read. */
  url?: string;
  /** Keeps all that is read. If it exists, the fork starts from the block that it names. */
  file?: string;
  /** How long the node may take over one request, in milliseconds: 30 seconds, or less. */
  timeout?: number;
}

export interface ForkInfo {
  /** Without its password. */
  url?: string;
  /** Of the origin's block from which the fork starts. */
  height: bigint;
  blockHash: Hash;
  /** Whether anything was read as of another block, so that the state is not one moment's. */
  hasMoved: boolean;
}

export interface Fork {
  readonly protocol: Protocol;
  readonly header: BlockHeader;
  readonly info: ForkInfo;
  /** The development accounts that the origin has never seen, and that are given grays here. */
  readonly funded: string[];
  /** The state after `header`. Any read of it may wait for the origin, or throw a ForkError. */
  startState(): WorldState;
}

/** A fork could not get what it needed of its origin. Nothing has changed. */
export class ForkError extends PchainError {
  static override readonly name: string = "ForkError";
}

export const FORK_ROOTS_NOTICE =
  "A fork holds only a part of its origin's state, so its state roots and block hashes cannot match the origin's.";
