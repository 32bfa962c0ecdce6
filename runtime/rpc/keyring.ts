import { DEFAULT_ACCOUNT, developmentName, resolveAccount } from "../chain/addresses.js";
import { VALIDATOR_NAME } from "../chain/addresses.js";
import { type Address, isAddress } from "../protocol/address.js";
import type { BlockHeader } from "../protocol/block.js";
import type { Command } from "../protocol/command.js";
import type { Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { checkPrivateKey, type PrivateKey } from "../protocol/private-key.js";
import { quote } from "../protocol/text.js";
import type { ExternalSigner } from "./external-signer.js";

/** It goes by the address, so a development key under another name is refused too. */
function refuseIfPublic(address: Address, danger: string): void {
  const name = developmentName(address);
  if (!name) return;
  throw new PchainError(
    `The key of the development account ${name} is public, and ${danger}. ` +
      "Use a key of your own, or say --allow-development-keys (allowDevelopmentKeys in a Client).",
  );
}

export function refuseDevelopmentAccount(address: Address, publicUrl: string | undefined): void {
  if (publicUrl) refuseIfPublic(address, `${publicUrl} is not on this machine`);
}

/** A node on this machine may be a tunnel or a real full node. Its blocks tell, through any gateway. */
export function refuseOffDevelopmentChain(
  { proposer }: BlockHeader,
  signer: Address,
  commands: Command[],
): void {
  if (proposer === resolveAccount(VALIDATOR_NAME)) return;
  const recipients = commands.flatMap((it) => (it.kind === "Transfer" ? it.recipient : []));
  for (const address of [signer, ...recipients]) {
    refuseIfPublic(address, "this node's chain is not a development chain");
  }
}

export function refuseDevelopmentRecipients(
  commands: Command[],
  publicUrl: string | undefined,
): void {
  for (const command of commands) {
    if (command.kind === "Transfer") refuseDevelopmentAccount(command.recipient, publicUrl);
  }
}

/** The accounts that a client can sign for: its signer, its keys, and the development accounts. */
export class Keyring {
  private readonly keys: Map<string, PrivateKey>;
  private readonly signers = new Map<string, Signer>();

  /** @param publicUrl The URL of a node on which development accounts must not be used. */
  constructor(
    keys: Record<string, PrivateKey>,
    readonly publicUrl: string | undefined,
    private readonly external?: ExternalSigner,
  ) {
    this.keys = new Map(Object.entries(keys).map(([name, key]) => [name, checkPrivateKey(key)]));
  }

  async address(account: string): Promise<Address> {
    if (isAddress(account)) return account;
    if (this.keys.has(account)) return (await this.keyNamed(account)).address;
    const address = resolveAccount(account);
    refuseDevelopmentAccount(address, this.publicUrl);
    return address;
  }

  /** The signer, or else the first key. */
  get ownDefault(): string | undefined {
    return this.external?.address ?? [...this.keys.keys()][0];
  }

  /** By its name or address. `otherwise` is asked about an address for which there is no key. */
  async signer(
    from = this.ownDefault ?? DEFAULT_ACCOUNT,
    otherwise?: (address: Address) => Promise<Signer | undefined>,
  ): Promise<Signer | ExternalSigner> {
    const signer =
      (await this.find(from)) ?? (isAddress(from) ? await otherwise?.(from) : undefined);
    // What looks like an address might be a private key, given by mistake.
    const shown = isAddress(from) ? "that address" : quote(from);
    if (!signer) throw new PchainError(`There is no key for ${shown} to sign with.`);
    refuseDevelopmentAccount(signer.address, this.publicUrl);
    return signer;
  }

  private async find(from: string): Promise<Signer | ExternalSigner | undefined> {
    if (from === this.external?.address) return this.external;
    if (this.keys.has(from)) return this.keyNamed(from);
    for (const name of isAddress(from) ? this.keys.keys() : []) {
      const key = await this.keyNamed(name);
      if (key.address === from) return key;
    }
    const name = developmentName(from);
    return name ? (await import("./cryptography.js")).developmentSigner(name) : undefined;
  }

  private async keyNamed(name: string): Promise<Signer> {
    if (!this.signers.has(name)) {
      const { createSigner } = await import("./cryptography.js");
      this.signers.set(name, createSigner(this.keys.get(name)!));
    }
    return this.signers.get(name)!;
  }
}
