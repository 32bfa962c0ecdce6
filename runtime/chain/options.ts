// What `Chain` and `Client` take alike.
import type { Observer } from "../execution/observer.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";

export interface ViewOptions {
  /** The default is a whole block's gas. */
  gasLimit?: bigint;
  observer?: Observer;
}

export interface SendOptions extends ViewOptions {
  /** A development account's name, or any address. The default is alice. */
  from?: string;
}

export interface CallOptions extends SendOptions {
  /** Grays to send along. Even 0n pays for a transfer; leaving it out does not. */
  amount?: bigint;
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
