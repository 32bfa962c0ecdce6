/**
 * The base of every error that pchain-as raises on purpose. Its message names the cause and the
 * fix, so it can be shown without a stack trace. A failed call is a receipt, not an error.
 */
export class PchainError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** Bytes that are not the strict Borsh encoding of the expected type. */
export class DecodeError extends PchainError {}
