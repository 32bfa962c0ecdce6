// Who a client's transactions are from: a wallet's active account, or one of its keyring.
import { type Address, isAddress } from "../protocol/address.js";
import type { Command } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import { mismatch } from "../protocol/json-shape.js";
import type { PrivateKey } from "../protocol/private-key.js";
import { checkSigner, type ExternalSigner } from "./external-signer.js";
import { Keyring, refuseDevelopmentAccount, refuseDevelopmentRecipients } from "./keyring.js";
import type { RemoteNode } from "./remote-node.js";
import type { Author } from "./sender.js";
import { Wallet, type WalletProvider } from "./wallet.js";
import { forWallet } from "./wallet-commands.js";
import { WalletError } from "./wallet-error.js";

export interface AuthorOptions {
  /** Private keys by the names that `from` gives. Without a signer, the first is the default sender. */
  keys?: Record<string, PrivateKey>;
  /** The default sender, whose key is kept elsewhere. */
  signer?: ExternalSigner;
  /** `window.xpll`, which then sends everything. Giving undefined says that the browser has none. */
  wallet?: WalletProvider | undefined;
  /** The network id that the wallet must report. Without it, its chain is compared with the node's. */
  walletNetwork?: string;
}

export const AUTHOR_OPTIONS = ["keys", "signer", "wallet", "walletNetwork"];

export class Authors {
  private readonly keyring: Keyring;
  private readonly wallet: Wallet | undefined;

  constructor(
    options: AuthorOptions,
    publicUrl: string | undefined,
    private readonly node: RemoteNode,
  ) {
    const { keys, signer, wallet, walletNetwork } = options;
    const hasOwn = keys !== undefined || signer !== undefined;
    if (wallet && hasOwn) {
      throw new PchainError("A Client with a wallet takes no keys and no signer. Make another.");
    }
    const external = signer === undefined ? undefined : checkSigner(signer);
    this.keyring = new Keyring(keys ?? {}, publicUrl, external);
    // A visitor who has no wallet must be told so, and not become alice.
    if ("wallet" in options && !hasOwn) this.wallet = new Wallet(wallet, walletNetwork, node);
  }

  address(account: string): Promise<Address> {
    return this.keyring.address(account);
  }

  async connect(): Promise<Address> {
    if (!this.wallet) return this.sender(undefined);
    const address = await this.wallet.permit();
    await (await import("./sending.js")).checkNetwork(this.wallet, address);
    return address;
  }

  async account(): Promise<Address | undefined> {
    if (this.wallet) return this.wallet.account();
    const { ownDefault, publicUrl } = this.keyring;
    return ownDefault === undefined && publicUrl ? undefined : this.sender(undefined);
  }

  watch(listener: (account: Address | undefined) => void): () => void {
    if (typeof listener !== "function") mismatch("The listener", "a function", listener);
    return this.wallet?.watch(listener) ?? (() => {});
  }

  /** The address that a transaction would be from. No pop-up opens. */
  async sender(from: string | undefined): Promise<Address> {
    if (isAddress(from)) return from;
    if (!this.wallet) return (await this.keyring.signer(from)).address;
    if (from !== undefined) return this.address(from);
    const active = await this.wallet.account();
    if (active) return active;
    throw new WalletError("no-account", "No wallet is connected. Call connect(), or give `from`.");
  }

  /** The commands as they will be sent. Throws if they must not be, or cannot be. */
  check(commands: Command[]): Command[] {
    refuseDevelopmentRecipients(commands, this.keyring.publicUrl);
    return this.wallet ? forWallet(commands) : commands;
  }

  async find(from: string | undefined): Promise<Author> {
    const { wallet } = this;
    if (!wallet) {
      return this.keyring.signer(from, async (address) =>
        (await import("./controls.js")).impersonate(this.node.queries, address),
      );
    }
    const address = await (from === undefined ? wallet.permit() : this.address(from));
    refuseDevelopmentAccount(address, this.keyring.publicUrl);
    return { address, wallet };
  }
}
