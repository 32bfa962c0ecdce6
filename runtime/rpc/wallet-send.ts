// A wallet signs and submits by itself, to a node of its own, and gives only a hash. Its user may
// change the fees, the nonce or the account in the pop-up. So what a block holds under that hash is
// compared with what was asked, and once the wallet may have sent, no error says that it has not.
import type { TransactionOptions } from "../chain/options.js";
import { type Address, isAddress } from "../protocol/address.js";
import { compareBytes } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { commandCodec, type CommandOf } from "../protocol/command.js";
import { quote } from "../protocol/text.js";
import type { Transaction, TransactionBody } from "../protocol/transaction.js";
import { toXpll } from "../protocol/xpll.js";
import { isFirstTime } from "./distinct.js";
import { UnsettledError } from "./errors.js";
import { type Queries, throwNotSent, withReason } from "./queries.js";
import { complete, type Patience, pauses, type Sent } from "./settle.js";
import { parseTicket, type Ticket, writeTicket } from "./ticket-format.js";
import type { Wallet } from "./wallet.js";
import { plain } from "./wallet-commands.js";
import { isRefusal, WalletError } from "./wallet-error.js";
import { checkNetwork } from "./wallet-network.js";

/** Marks the ticket of a transaction that has a hash, but no signature here. */
const TICKET_PREFIX = "wallet1.";

/** The account that was active in a wallet when a send began. */
export interface WalletAccount {
  address: Address;
  wallet: Wallet;
}

function requestOf(body: TransactionBody): [method: string, params: object] {
  const command = body.commands[0] as CommandOf<"Transfer" | "Call">;
  const terms = {
    nonce: String(body.nonce),
    gas_limit: String(body.gasLimit),
    max_base_fee_per_gas: String(body.maxBaseFeePerGas),
    priority_fee_per_gas: String(body.priorityFeePerGas),
  };
  if (command.kind === "Transfer") {
    const { recipient, amount } = command;
    return ["send_token", { recipient, amount: toXpll(amount), ...terms }];
  }
  const args = command.arguments!.map((bytes) => new Uint8Array(bytes));
  return ["call_contract", { address: command.target, method: command.method, args, ...terms }];
}

function findDifference(asked: Transaction, mined: Transaction): string | undefined {
  if (mined.signer !== asked.signer) return `It is from ${mined.signer}, not ${asked.signer}.`;
  if (mined.nonce < asked.nonce) return "It is older than the request.";
  const bytesOf = (it: Transaction): Uint8Array =>
    c.serialize(c.array(commandCodec), it.commands.map(plain));
  const isSame = compareBytes(bytesOf(asked), bytesOf(mined)) === 0;
  return isSame ? undefined : "Its commands are not those that were asked for.";
}

function mismatched({ hash, nonce }: Transaction, difference: string): UnsettledError {
  const message = `The wallet answered with the transaction ${hash}, which is not the one that it was asked to send. ${difference} Look at the wallet's history before you send again.`;
  return Object.assign(new UnsettledError({ hash, nonce }, ""), { message });
}

async function awaitReceipt(
  queries: Queries,
  ticket: Ticket,
  { timeoutMs, clock }: Required<Patience>,
): Promise<Sent> {
  const { hash, nonce } = ticket.transaction;
  const start = clock.now();
  for (const pause = pauses(); ; await clock.sleep(pause())) {
    let problem = `No block of this node had it after ${timeoutMs / 1000} s. The wallet may have sent it on another network.`;
    try {
      const request = { transactionHash: hash, includeReceipt: true };
      const { transaction, receipt, reason } = await queries.ask("transaction", request);
      if (transaction?.value.hash === hash && receipt) {
        const difference = findDifference(ticket.transaction, transaction.value);
        if (difference) throw mismatched(ticket.transaction, difference);
        const mined = { ...ticket, transaction: transaction.value };
        return complete(mined, withReason(receipt.value, reason));
      }
    } catch (error) {
      if (error instanceof UnsettledError) throw error;
      problem = (error as Error).message;
    }
    if (clock.now() - start >= timeoutMs) throw new UnsettledError({ hash, nonce }, problem, true);
  }
}

async function checkAccount({ address, wallet }: WalletAccount): Promise<void> {
  const active = await wallet.permit();
  if (active === address) return;
  throw new WalletError(
    "wrong-account",
    `The transaction is from ${address}, but the wallet's active account is ${active}. Nothing was sent.`,
  );
}

/** Throws unless the wallet would now send from this account, on the node's network. */
export async function checkWallet(account: WalletAccount): Promise<void> {
  // The wallet answers for its active account, so a switch would look like another network.
  await checkAccount(account);
  try {
    await checkNetwork(account.wallet, account.address).catch(throwNotSent);
  } finally {
    await checkAccount(account);
  }
}

export async function sendThroughWallet(
  queries: Queries,
  account: WalletAccount,
  { body, ...rest }: Omit<Ticket, "transaction"> & { body: TransactionBody },
  { onSent, ...patience }: Required<Patience> & Pick<TransactionOptions, "onSent">,
): Promise<Sent> {
  const { nonce } = body;
  // The plan took time, in which the user may have switched.
  await checkWallet(account);
  const hash = await account.wallet.ask(...requestOf(body)).catch((error: WalletError) => {
    if (isRefusal(error)) throw error;
    throw Object.assign(new UnsettledError({ hash: "", nonce }, error.message), { cause: error });
  });
  if (!isAddress(hash)) {
    throw new UnsettledError({ hash: "", nonce }, `The wallet gave ${quote(hash)} for its hash.`);
  }
  const ticket = { ...rest, transaction: { ...body, signature: new Uint8Array(64), hash } };
  // On a node that lags, the nonce would not show this.
  if (!isFirstTime(hash)) throw mismatched(ticket.transaction, "It gave that hash before.");
  try {
    await onSent?.({ hash, nonce, ticket: TICKET_PREFIX + writeTicket(ticket) });
  } catch (cause) {
    throw Object.assign(new UnsettledError({ hash, nonce }, "onSent threw.", true), { cause });
  }
  return awaitReceipt(queries, ticket, patience);
}

export function isWalletTicket(ticket: string): boolean {
  return typeof ticket === "string" && ticket.startsWith(TICKET_PREFIX);
}

/** Only the wallet had the signature, so this waits, and cannot send again. */
export async function resumeWalletTicket(
  queries: Queries,
  ticket: string,
  patience: Required<Patience>,
): Promise<Sent> {
  return awaitReceipt(queries, parseTicket(ticket.slice(TICKET_PREFIX.length)), patience);
}
