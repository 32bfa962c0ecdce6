import { type Address, isAddress } from "../protocol/address.js";
import { toUtf8 } from "../protocol/bytes.js";
import { createSigner, type PrivateKey, type Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { hashOf } from "../protocol/hash.js";
import { quote } from "../protocol/text.js";

/** A development account. Its key follows from its name, so anyone can spend from it. */
export interface Account {
  readonly name: string;
  readonly address: Address;
  readonly privateKey: PrivateKey;
}

const NAMES = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"];

export const DEFAULT_ACCOUNT = NAMES[0]!;
export const VALIDATOR_NAME = "validator";
export const TREASURY_NAME = "treasury";

const ALL_NAMES = [...NAMES, VALIDATOR_NAME, TREASURY_NAME];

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
  return NAMES.map(developmentAccount);
}

/** A funded account, the genesis validator or the treasury, by its name or its address. */
export function findDevelopmentAccount(account: string): Account | undefined {
  if (ALL_NAMES.includes(account)) return developmentAccount(account);
  if (!isAddress(account)) return undefined;
  return ALL_NAMES.map(developmentAccount).find(({ address }) => address === account);
}

/** An address as it is, or that of a development account's name. */
export function resolveAccount(account: string): Address {
  if (isAddress(account)) return account;
  if (ALL_NAMES.includes(account)) return developmentAccount(account).address;
  throw new PchainError(
    `Expected an address or one of ${NAMES.join(", ")}, got ${quote(account)}.`,
  );
}
