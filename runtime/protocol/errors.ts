/**
 * The base of every error that pchain-as raises on purpose. Its message names the cause and the
 * fix, so it can be shown without a stack trace. A failed call is a receipt, not an error.
 */
export class PchainError extends Error {
  /** Each class spells its name out, since a minifier renames classes. */
  static override readonly name: string = "PchainError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** Bytes that are not the strict Borsh encoding of the expected type. */
export class DecodeError extends PchainError {
  static override readonly name: string = "DecodeError";
}

/** A transaction that no block may hold. It has no receipt and changes nothing. */
export class InvalidTransactionError extends PchainError {
  static override readonly name: string = "InvalidTransactionError";

  constructor(
    readonly reason: "signature" | "nonce" | "gasLimit" | "baseFee" | "balance" | "nextEpoch",
    message: string,
  ) {
    super(message);
  }
}

/** A bound that protects this process, not a rule of the network. Nothing has changed. */
export class LimitError extends PchainError {
  static override readonly name: string = "LimitError";

  constructor(
    /** The entry of the `limits` option that was reached. */
    readonly limit: string,
    problem: string,
  ) {
    super(`${problem} This limit is local, not the network's: raise limits.${limit} to go on.`);
  }
}

/** The network's own runtime goes wrong here, so no receipt is right. Nothing has changed. */
export class UndefinedOutcomeError extends PchainError {
  static override readonly name: string = "UndefinedOutcomeError";

  constructor(problem: string) {
    super(
      `${problem} ParallelChain's runtime crashes, hangs or damages its state on this, so there is no receipt.`,
    );
  }
}
