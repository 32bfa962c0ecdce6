import { verifySignature } from "./ed25519.js";
import { InvalidTransactionError } from "./errors.js";
import { hashOf } from "./hash.js";
import { type Protocol, signedMessage, type Transaction } from "./transaction.js";

/** Throws an InvalidTransactionError unless the signature and the hash are right. */
export function verifyTransaction(transaction: Transaction, protocol: Protocol): void {
  const { signer, signature, hash } = transaction;
  if (!verifySignature(signer, signedMessage(transaction, protocol), signature)) {
    throw new InvalidTransactionError(
      "signature",
      `The transaction does not carry a ${protocol.toUpperCase()} signature of ${signer}.`,
    );
  }
  if (hash !== hashOf(signature)) {
    throw new InvalidTransactionError(
      "signature",
      "The transaction's hash is not the SHA-256 of its signature.",
    );
  }
}
