// What can go wrong in asking a node. Of all errors from sending, only UnsettledError leaves open
// whether the transaction happens: after any other, it never does.
import type { Sending } from "../chain/options.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { SubmitError } from "./messages.js";

/** A node could not be reached, or did not answer as the protocol says. */
export class RpcError extends PchainError {
  static override readonly name: string = "RpcError";

  constructor(
    message: string,
    /** The HTTP status, if there was an answer and it was not 200. */
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The request is certain not to have reached the node. */
export class UndeliveredError extends RpcError {
  static override readonly name: string = "UndeliveredError";
}

/** The connection broke, and the node may have had the request. */
export class DroppedError extends RpcError {
  static override readonly name: string = "DroppedError";
}

/** The node answered, and did not accept the transaction. Nothing has changed. */
export class RejectedError extends PchainError {
  static override readonly name: string = "RejectedError";

  constructor(
    readonly code: SubmitError,
    reason?: string,
  ) {
    const advice = reason ?? "Check its nonce, fees and gas limit, and the signer's balance.";
    super(`The node refused the transaction (${code}). ${advice}`);
  }
}

/** The transaction was sent, or may have been, and no receipt came. It may still take effect. */
export class UnsettledError extends RpcError {
  static override readonly name: string = "UnsettledError";

  /** Empty if a wallet failed before it gave one. */
  readonly hash: Hash;
  readonly nonce: bigint;
  /** Where it deploys a contract, if it does. */
  readonly address?: Address;

  /** @param isAccepted The node has said that it took the transaction. */
  constructor(
    { hash, nonce, address }: Omit<Sending, "ticket">,
    problem: string,
    isAccepted = false,
  ) {
    const sent = isAccepted ? "was sent, but has no receipt" : "may have been sent";
    const deploys = address ? ` Its contract would be at ${address}.` : "";
    super(
      `The transaction ${hash || `with nonce ${nonce}`} ${sent}. ${problem.trim()} It may still take effect: look it up before you send it again.${deploys}`,
    );
    this.hash = hash;
    this.nonce = nonce;
    this.address = address;
  }
}

/** Statuses with which a server turns a request away before it acts on it. */
const TURNED_AWAY = [400, 401, 403, 404, 405, 407, 411, 413, 414, 415, 417, 429, 431];

export function isUndelivered(error: RpcError): boolean {
  return error instanceof UndeliveredError || TURNED_AWAY.includes(error.status ?? 0);
}

/** Whether the same request may well succeed in a moment. */
export function isPassing(error: unknown): boolean {
  if (error instanceof DroppedError) return true;
  return error instanceof RpcError && [408, 429, 500, 502, 503, 504].includes(error.status ?? 0);
}
