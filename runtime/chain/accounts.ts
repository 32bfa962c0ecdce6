import type { Address } from "../protocol/address.js";
import { toUtf8 } from "../protocol/bytes.js";
import { createSigner, type PrivateKey, type Signer } from "../protocol/ed25519.js";
import { hashOf } from "../protocol/hash.js";
import { developmentName, FUNDED_NAMES } from "./addresses.js";

export { DEFAULT_ACCOUNT, resolveAccount, TREASURY_NAME, VALIDATOR_NAME } from "./addresses.js";

/** A development account. Its key follows from its name, so anyone can spend from it. */
export interface Account {
  readonly name: string;
  readonly address: Address;
  readonly privateKey: PrivateKey;
}

const keys = new Map<string, { account: Account; signer: Signer }>();

function keyOf(name: string): { account: Account; signer: Signer } {
  let key = keys.get(name);
  if (!key) {
    const privateKey = hashOf(toUtf8(`pchain-as development account ${name}`));
    const signer = createSigner(privateKey);
    key = { account: Object.freeze({ name, address: signer.address, privateKey }), signer };
    keys.set(name, key);
  }
  return key;
}

export function developmentAccount(name: string): Account {
  return keyOf(name).account;
}

export function developmentSigner(name: string): Signer {
  return keyOf(name).signer;
}

/** The accounts that every development chain funds. */
export function fundedAccounts(): Account[] {
  return FUNDED_NAMES.map(developmentAccount);
}

/** A funded account, the genesis validator or the treasury, by its name or its address. */
export function findDevelopmentAccount(account: string): Account | undefined {
  const name = developmentName(account);
  return name === undefined ? undefined : developmentAccount(name);
}
