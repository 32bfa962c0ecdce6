import type { Address } from "../protocol/address.js";
import { toUtf8 } from "../protocol/bytes.js";
import { createSigner, type PrivateKey } from "../protocol/ed25519.js";
import { hashOf } from "../protocol/hash.js";

/** A development account. Its key follows from its name, so anyone can spend from it. */
export interface Account {
  readonly name: string;
  readonly address: Address;
  readonly privateKey: PrivateKey;
}

const NAMES = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"];

const accounts = new Map<string, Account>();

export function developmentAccount(name: string): Account {
  let account = accounts.get(name);
  if (!account) {
    const privateKey = hashOf(toUtf8(`pchain-as development account ${name}`));
    account = Object.freeze({ name, address: createSigner(privateKey).address, privateKey });
    accounts.set(name, account);
  }
  return account;
}

/** The accounts that every development chain funds. */
export function fundedAccounts(): Account[] {
  return NAMES.map(developmentAccount);
}
