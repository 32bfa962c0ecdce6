// ParallelChain's browser wallet, Xperience: its permission, its account and its network.
import { type Address, isAddress } from "../protocol/address.js";
import { isObject, mismatch } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import { fromXpll, toXpll } from "../protocol/xpll.js";
import type { Clock } from "./clock.js";
import type { Queries } from "./queries.js";
import { fromWallet, WalletError } from "./wallet-error.js";

/** What `Client` uses of `window.xpll`. */
export interface WalletProvider {
  request(request: { method: string; params?: object }): Promise<unknown>;
  on(event: string, listener: (message: unknown) => void): unknown;
  off(event: string, listener: (message: unknown) => void): unknown;
}

/** The wallet's node and ours may be a block apart for a moment. */
const RECHECK_PAUSES_MS = [250, 750];

/** Makes a handler that gives `value` in place of the errors with these reasons. */
function ifReason<T>(reasons: WalletError["reason"][], value: T): (error: WalletError) => T {
  return (error) => {
    if (reasons.includes(error.reason)) return value;
    throw error;
  };
}

export class Wallet {
  private permitting: Promise<Address> | undefined;
  private readonly refreshers = new Set<() => void>();

  /** @param network The id that the wallet must report. Without one, its chain is compared. */
  constructor(
    private readonly provider: WalletProvider | undefined,
    private readonly network: string | undefined,
    private readonly node: { url: string; queries: Queries; clock: Clock },
  ) {
    if (provider != null && typeof provider.request !== "function") {
      mismatch("The option wallet", "window.xpll", provider);
    }
    if (network !== undefined && typeof network !== "string") {
      mismatch("The option walletNetwork", "a string", network);
    }
  }

  /** Throws only WalletErrors. */
  async ask(method: string, params?: object): Promise<unknown> {
    if (!this.provider) {
      throw new WalletError(
        "missing",
        "There is no ParallelChain wallet in this browser. Install the Xperience extension, and reload the page.",
      );
    }
    try {
      return await this.provider.request(params ? { method, params } : { method });
    } catch (cause) {
      throw fromWallet(cause, method);
    }
  }

  /** The active account, if the page may use it now. No pop-up opens. */
  async account(): Promise<Address | undefined> {
    if (!this.provider || (await this.isLocked())) return undefined;
    // Without permission the wallet answers as if the user had declined.
    const account = await this.ask("get_active_account").catch(ifReason(["declined"], undefined));
    return isAddress(account) ? account : undefined;
  }

  /** The active account, after a pop-up if need be. Callers that overlap share it. */
  permit(): Promise<Address> {
    return (this.permitting ??= this.permitNow().finally(() => (this.permitting = undefined)));
  }

  /** The listener hears of each new value of `account()`. */
  watch(listener: (account: Address | undefined) => void): () => void {
    const { provider } = this;
    if (!provider) return () => {};
    // The wallet's pages give an event both as a bare value and as { type, data }. Asking again
    // needs neither, and also tells what locking and unlocking mean for the account.
    const read = (): Promise<Address | undefined> => this.account().catch(() => undefined);
    let told: Promise<Address | undefined | null> = Promise.resolve(null);
    const refresh = (): void => {
      const [before, after] = [told, read()];
      told = before.then(() => after);
      void Promise.all([before, after]).then(([old, account]) => {
        if (account !== old && this.refreshers.has(refresh)) listener(account);
      });
    };
    const events = ["activeAccountChanged", "lockStateChanged"];
    this.refreshers.add(refresh);
    for (const event of events) provider.on(event, refresh);
    return () => {
      this.refreshers.delete(refresh);
      for (const event of events) provider.off(event, refresh);
    };
  }

  /** A transaction names no chain, so on another network it would be just as valid. */
  async checkNetwork(account: Address): Promise<void> {
    const { network, node } = this;
    const current = await this.ask("get_current_network");
    const refuse = (problem: string): never => {
      const name = typeof current === "string" ? `the network ${quote(current)}` : "no network";
      throw new WalletError("wrong-network", `The wallet is on ${name}, ${problem}`);
    };
    if (network !== undefined) {
      if (current !== network) refuse(`and this page is for ${quote(network)}. Switch it.`);
      return;
    }
    let difference = await this.findDifference(account);
    for (const pause of RECHECK_PAUSES_MS) {
      if (!difference) return;
      await node.clock.sleep(pause);
      difference = await this.findDifference(account);
    }
    if (!difference) return;
    refuse(
      `which does not seem to be that of ${node.url}: ${difference}. Switch it. If it is the right one, try again, or name it with the option walletNetwork.`,
    );
  }

  /** A network's id says nothing of its nodes, but a block that both know is proof of one chain. */
  private async findDifference(account: Address): Promise<string | undefined> {
    const { queries } = this.node;
    const orNothing = ifReason(["unsupported", "failed"], undefined);
    const params = { limit: 1, order: "desc" };
    const list = await this.ask("get_active_account_latest_transactions", params).catch(orNothing);
    const blockHash = Array.isArray(list) && isObject(list[0]) ? list[0].block_hash : undefined;
    if (isAddress(blockHash)) {
      const { height } = await queries.ask("block_height_by_hash", { blockHash });
      return height === undefined ? "the node lacks the account's latest transaction" : undefined;
    }
    const theirs = await this.ask("get_active_account_balance").catch(orNothing);
    const { balance } = await queries.account(account);
    if (fromXpll(String(theirs)) === balance) return undefined;
    return `the account has ${toXpll(balance)} XPLL there, and the wallet says ${quote(theirs)}`;
  }

  private async isLocked(): Promise<boolean> {
    // Early wallets lack the method.
    const orFalse = ifReason(["unsupported", "declined"], false);
    return (await this.ask("is_wallet_locked").catch(orFalse)) === true;
  }

  private async permitNow(): Promise<Address> {
    const known = await this.account();
    if (known) return known;
    await this.ask("request_permissions");
    // The wallet has no event for a permission.
    for (const refresh of this.refreshers) refresh();
    const account = await this.account();
    if (account) return account;
    if (await this.isLocked()) throw new WalletError("locked", "The wallet is locked. Unlock it.");
    throw new WalletError("no-account", "The wallet has no account. Create or import one in it.");
  }
}
