// ParallelChain's browser wallet, Xperience: its permission and its account.
import { type Address, isAddress } from "../protocol/address.js";
import { mismatch } from "../protocol/json-shape.js";
import type { Clock } from "./clock.js";
import type { Queries } from "./queries.js";
import { fromWallet, WalletError } from "./wallet-error.js";

/** What `Client` uses of `window.xpll`. */
export interface WalletProvider {
  request(request: { method: string; params?: object }): Promise<unknown>;
  on(event: string, listener: (message: unknown) => void): unknown;
  off(event: string, listener: (message: unknown) => void): unknown;
}

/** Makes a handler that gives `value` in place of the errors with these reasons. */
export function ifReason<T>(reasons: WalletError["reason"][], value: T): (error: WalletError) => T {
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
    readonly network: string | undefined,
    readonly node: { url: string; queries: Queries; clock: Clock },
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
