import { DEFAULT_ACCOUNT, developmentSigner, findDevelopmentAccount } from "../chain/accounts.js";
import { resolveAccount } from "../chain/accounts.js";
import { genesisValidator } from "../chain/genesis.js";
import { type Address, isAddress } from "../protocol/address.js";
import type { BlockHeader } from "../protocol/block.js";
import type { Command } from "../protocol/command.js";
import { createSigner, type PrivateKey, type Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";

/** It goes by the address, so a development key under another name is refused too. */
function refuseIfPublic(address: Address, danger: string): void {
  const account = findDevelopmentAccount(address);
  if (!account) return;
  throw new PchainError(
    `The key of the development account ${account.name} is public, and ${danger}. ` +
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
  if (proposer === genesisValidator()) return;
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

/** The accounts that a client knows by name: its own keys, and then the development accounts. */
export class Keyring {
  private readonly signers: Map<string, Signer>;

  /** @param publicUrl The URL of a node on which development accounts must not be used. */
  constructor(
    keys: Record<string, PrivateKey>,
    readonly publicUrl: string | undefined,
  ) {
    this.signers = new Map(Object.entries(keys).map(([name, key]) => [name, createSigner(key)]));
  }

  address(account: string): Address {
    if (isAddress(account)) return account;
    const own = this.signers.get(account);
    if (own) return own.address;
    const address = resolveAccount(account);
    refuseDevelopmentAccount(address, this.publicUrl);
    return address;
  }

  /** By its name or address. The default is the first key, or else alice. */
  signer(from: string = [...this.signers.keys()][0] ?? DEFAULT_ACCOUNT): Signer {
    const own =
      this.signers.get(from) ?? [...this.signers.values()].find((it) => it.address === from);
    const name = own ? undefined : findDevelopmentAccount(from)?.name;
    const signer = own ?? (name === undefined ? undefined : developmentSigner(name));
    // What looks like an address might be a private key, given by mistake.
    const shown = isAddress(from) ? "that address" : quote(from);
    if (!signer) throw new PchainError(`There is no key for ${shown} to sign with.`);
    refuseDevelopmentAccount(signer.address, this.publicUrl);
    return signer;
  }
}
