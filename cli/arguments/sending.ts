// From the flags of `deploy`, `call` and `transfer` to a transaction and its receipt.
import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import type { Draft } from "../../runtime/chain/deployment.js";
import type { Sending, TransactionOptions } from "../../runtime/chain/options.js";
import type { Address } from "../../runtime/protocol/address.js";
import type { Signer } from "../../runtime/protocol/ed25519.js";
import { refuseOffDevelopmentChain } from "../../runtime/rpc/keyring.js";
import type { Sent } from "../../runtime/rpc/sender.js";
import { lookUpAddress } from "../../runtime/workspace/names.js";
import type { Network } from "../../runtime/workspace/network.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import type { TraceFlags } from "../output/debugging.js";
import { type InFlight, watchSending } from "../output/sending.js";
import type { Program } from "../program.js";
import type { AddressBook } from "./call-arguments.js";
import { addSendFlags, grays, type SendFlags } from "./flags.js";
import { addNetworkFlags, type NetworkFlags } from "./network.js";

export type TransactionFlags = NetworkFlags & SendFlags & { priorityFeePerGas?: bigint };

export function addTransactionFlags(command: Program): void {
  addSendFlags(command);
  command.option(
    "--priority-fee-per-gas <grays>",
    "what the block's proposer gets, on top of the base fee (default: 0)",
    grays,
  );
  addNetworkFlags(command);
}

/** An address book that keeps what the names stood for. */
export function notingNames(network: Network): { book: AddressBook; named: Address[] } {
  const named: Address[] = [];
  const book: AddressBook = (word) => {
    const address = lookUpAddress(network, word);
    if (address && address !== word) named.push(address);
    return address;
  };
  return { book, named };
}

/** A node on this machine may be a real one, or a tunnel to one, so its blocks must say. */
export async function refusePublicKeys(
  { url, queries }: Network,
  { allowDevelopmentKeys }: NetworkFlags,
  accounts: Address[],
): Promise<void> {
  const exposed = accounts.filter((address) => findDevelopmentAccount(address));
  if (url === undefined || allowDevelopmentKeys || exposed.length === 0) return;
  const header = await queries.latestHeader();
  // A fork starts from its origin's block.
  if (queries.hints?.forkHeight !== undefined) return;
  for (const address of exposed) asUsage(() => refuseOffDevelopmentChain(header, address, []));
}

export interface Order {
  draft: Draft;
  signer: Signer;
  /** The other accounts that it may pay or empower. */
  named: Address[];
  /** Whether a contract runs, whose messages and prints are worth showing. */
  runsCode: boolean;
  /** Called before each transaction leaves for a node. It gives what else to say of it. */
  record?(sending: Sending): Pick<InFlight, "name">;
}

export async function sendOrder(
  network: Network,
  flags: TransactionFlags & TraceFlags,
  { draft, signer, named, runsCode, record }: Order,
): Promise<Sent> {
  await refusePublicKeys(network, flags, [signer.address, ...named]);
  const { url } = network;
  const { gasLimit, priorityFeePerGas, trace } = flags;
  // Observing takes a dry run, and `--gas-limit` is how to send a node what cannot have one.
  const isObserved = (runsCode && (!url || gasLimit === undefined)) || trace;
  const options: TransactionOptions = {
    gasLimit,
    priorityFeePerGas,
    observer: isObserved ? {} : undefined,
  };
  // The local chain signs and makes the block in one step, so there is no wait.
  if (url === undefined) return network.send(draft, signer, options);
  return watchSending(url, (announce) =>
    network.send(draft, signer, {
      ...options,
      onSent: (sending) =>
        announce({ hash: sending.hash, address: sending.address, ...record?.(sending) }),
    }),
  );
}
