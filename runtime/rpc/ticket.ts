import { isKeyless } from "../protocol/keyless.js";
import { verifyTransaction } from "../protocol/verify.js";
import { parseTicket, type Ticket } from "./ticket-format.js";

/** The ticket of a signed transaction, whose signature is checked. */
export function readTicket(text: string): Ticket {
  return parseTicket(text, ({ transaction, protocol }) => {
    if (!isKeyless(transaction, protocol)) verifyTransaction(transaction, protocol);
  });
}
