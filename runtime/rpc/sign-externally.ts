import { InvalidTransactionError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import { signedMessage, withSignature } from "../protocol/transaction.js";
import type { Protocol, Transaction, TransactionBody } from "../protocol/transaction.js";
import type { ExternalSigner } from "./external-signer.js";

/** A node need not say why it refuses a transaction, so the signature is checked here. */
export async function signExternally(
  body: TransactionBody,
  signer: ExternalSigner,
  protocol: Protocol,
): Promise<Transaction> {
  const { verifyTransaction } = await import("./cryptography.js");
  const answer = await signer.sign(signedMessage(body, protocol).slice());
  const refuse = (problem: string): never => {
    throw new InvalidTransactionError("signature", `signer.sign ${problem} Nothing was sent.`);
  };
  const isBytes = answer instanceof Uint8Array || answer instanceof ArrayBuffer;
  const signature = isBytes ? new Uint8Array(answer).slice() : undefined;
  if (signature?.length !== 64) {
    return refuse(`must give the 64 bytes of a signature, got ${quote(signature ?? answer)}.`);
  }
  const transaction = withSignature(body, signature);
  try {
    verifyTransaction(transaction, protocol);
  } catch {
    refuse(
      `gave a signature that is not that of ${signer.address}. It must use that account's key, on the message as it is, without hashing it first.`,
    );
  }
  return transaction;
}
