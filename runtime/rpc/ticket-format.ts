// All that is needed to see a transaction through, even from another process.
import type { Sending } from "../chain/options.js";
import { fromBase64url, toBase64url } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import { contractAddress, transactionCodec } from "../protocol/transaction.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";

export interface Ticket {
  protocol: Protocol;
  /** The first block that could spend the transaction's nonce. */
  since: bigint;
  transaction: Transaction;
}

// Tickets are kept in files, so this layout must stay readable.
const ticketCodec = c.struct<Ticket>({
  protocol: c.oneOf<Protocol>("a protocol", ["v1", "v2"]),
  since: c.u64,
  transaction: transactionCodec,
});

/** What a user needs to look a transaction up. The address is that of its last Deploy. */
export function identify(transaction: Transaction, protocol: Protocol): Omit<Sending, "ticket"> {
  const { hash, signer, nonce, commands } = transaction;
  const at = commands.findLastIndex(({ kind }) => kind === "Deploy");
  if (at < 0) return { hash, nonce };
  return { hash, nonce, address: contractAddress(protocol, signer, nonce, at) };
}

export function writeTicket(ticket: Ticket): string {
  return toBase64url(c.serialize(ticketCodec, ticket));
}

/** @param check Throws if the ticket cannot be right. */
export function parseTicket(text: string, check?: (ticket: Ticket) => void): Ticket {
  try {
    const ticket = c.deserialize(ticketCodec, fromBase64url(text));
    check?.(ticket);
    return ticket;
  } catch (cause) {
    throw new PchainError("The ticket is damaged: it must be just as onSent gave it.", { cause });
  }
}
