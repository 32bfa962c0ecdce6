// A transaction names no chain, so on another network it would be just as valid.
import { type Address, isAddress } from "../protocol/address.js";
import { isObject } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import { fromXpll, toXpll } from "../protocol/xpll.js";
import { ifReason, type Wallet } from "./wallet.js";
import { WalletError } from "./wallet-error.js";

/** The wallet's node and ours may be a block apart for a moment. */
const RECHECK_PAUSES_MS = [250, 750];

/** A network's id says nothing of its nodes, but a block that both know is proof of one chain. */
async function findDifference(wallet: Wallet, account: Address): Promise<string | undefined> {
  const { queries } = wallet.node;
  const orNothing = ifReason(["unsupported", "failed"], undefined);
  const params = { limit: 1, order: "desc" };
  const list = await wallet.ask("get_active_account_latest_transactions", params).catch(orNothing);
  const blockHash = Array.isArray(list) && isObject(list[0]) ? list[0].block_hash : undefined;
  const height = isAddress(blockHash)
    ? (await queries.ask("block_height_by_hash", { blockHash })).height
    : undefined;
  // A fork has its origin's balances and past, and a wallet on the origin would spend real money.
  await queries.latestHash();
  const forkHeight = queries.hints?.forkHeight;
  if (forkHeight !== undefined && (height ?? 0n) <= forkHeight) {
    return "the node is a fork, and nothing shows that the wallet is not on its origin";
  }
  if (isAddress(blockHash)) {
    return height === undefined ? "the node lacks the account's latest transaction" : undefined;
  }
  const theirs = await wallet.ask("get_active_account_balance").catch(orNothing);
  const { balance } = await queries.account(account);
  if (fromXpll(String(theirs)) === balance) return undefined;
  return `the account has ${toXpll(balance)} XPLL there, and the wallet says ${quote(theirs)}`;
}

/** Throws unless the wallet, whose active account this is, is on the node's network. */
export async function checkNetwork(wallet: Wallet, account: Address): Promise<void> {
  const { network, node } = wallet;
  const current = await wallet.ask("get_current_network");
  const refuse = (problem: string): never => {
    const name = typeof current === "string" ? `the network ${quote(current)}` : "no network";
    throw new WalletError("wrong-network", `The wallet is on ${name}, ${problem}`);
  };
  if (network !== undefined) {
    if (current !== network) refuse(`and this page is for ${quote(network)}. Switch it.`);
    return;
  }
  let difference = await findDifference(wallet, account);
  for (const pause of RECHECK_PAUSES_MS) {
    if (!difference) return;
    await node.clock.sleep(pause);
    difference = await findDifference(wallet, account);
  }
  if (!difference) return;
  refuse(
    `which does not seem to be that of ${node.url}: ${difference}. Switch it. If it is the right one, try again, or name it with the option walletNetwork.`,
  );
}
