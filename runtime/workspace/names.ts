// The names that a user may give to accounts and contracts.
import type { Abi } from "../abi/abi.js";
import { DEFAULT_ACCOUNT, findDevelopmentAccount } from "../chain/accounts.js";
import { fundedAccounts } from "../chain/accounts.js";
import { type Address, isAddress } from "../protocol/address.js";
import { createSigner, type Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { sha256Hex } from "../protocol/hash.js";
import { keylessSigner } from "../protocol/keyless.js";
import { nearest, quote } from "../protocol/text.js";
import { refuseDevelopmentAccount } from "../rpc/keyring.js";
import { throwNotSent } from "../rpc/queries.js";
import type { Keystore } from "./keystore.js";
import type { Names, Network } from "./network.js";
import { asUsage, UsageError } from "./usage-error.js";

function suggest(name: string, candidates: string[]): string {
  const guess = nearest(name, candidates);
  return guess ? ` Did you mean ${guess}?` : "";
}

function accountNames(keystore: Keystore): string[] {
  return [...keystore.list(), ...fundedAccounts()].map(({ name }) => name);
}

/** A stored key's or a contract's name comes before a development account's. */
export function lookUpAddress(
  { keystore, deployments, publicUrl }: Names,
  name: string,
): Address | undefined {
  if (isAddress(name)) return name;
  const [key, contract] = [keystore.find(name)?.public_key, deployments.find(name)?.address];
  if (key && contract) {
    throw new UsageError(
      `${quote(name)} is both a stored key (${key}) and a contract (${contract}). Give the address.`,
    );
  }
  const own = key ?? contract;
  const development = own ? undefined : findDevelopmentAccount(name)?.address;
  if (development) asUsage(() => refuseDevelopmentAccount(development, publicUrl));
  return own ?? development;
}

/** `flag` is where the name was given. */
export function requireAddress(names: Names, name: string, flag: string): Address {
  const address = lookUpAddress(names, name);
  if (address) return address;
  const hint = suggest(name, [...accountNames(names.keystore), ...names.deployments.names()]);
  throw new UsageError(
    `${flag} must be an address (43 base64url characters) or the name of a key, contract or development account, got ${quote(name)}.${hint}`,
  );
}

/**
 * Checks who signs, and returns the step that asks for a stored key's password, to be taken once
 * all else is known to be right. The default is alice, whatever keys are stored. On a node that
 * has said that it needs no key, an address is used without one, even if one is stored.
 */
export function chooseSigner(
  { keystore, publicUrl, queries }: Pick<Names, "keystore"> & Partial<Network>,
  from: string | undefined,
): (() => Promise<Signer>) & { address: Address } {
  if (queries?.hints?.impersonates && isAddress(from) && !findDevelopmentAccount(from)) {
    return Object.assign(async () => keylessSigner(from), { address: from });
  }
  const key = from === undefined ? undefined : keystore.find(from);
  const development = key ? undefined : findDevelopmentAccount(from ?? DEFAULT_ACCOUNT);
  const address = key?.public_key ?? development?.address;
  if (!address) {
    const hint =
      suggest(from!, accountNames(keystore)) || " `pchain-as keys list` shows the stored keys.";
    // What looks like an address might be a private key, given by mistake.
    throw new UsageError(
      `There is no key for ${isAddress(from) ? "that address" : quote(from)}.${hint}`,
    );
  }
  asUsage(() => refuseDevelopmentAccount(address, publicUrl));
  const unlock = async (): Promise<Signer> => {
    if (!key) return createSigner(development!.privateKey);
    // Sending needs the protocol anyway, and with it a node says whether it is a fork.
    await queries?.protocol().catch(throwNotSent);
    if (queries?.hints?.forkHeight !== undefined) {
      keystore.owner.warn(
        `This node is a fork, and what the key ${quote(key.name)} signs for it may be valid on the network too. To use no key, give its address in place of its name: ${address}`,
      );
    }
    return createSigner(await keystore.unlock(key));
  };
  return Object.assign(unlock, { address });
}

/** `chooseSigner`, once the node has said whether an address needs a key. */
export async function chooseSender(
  network: Network,
  from: string | undefined,
): Promise<ReturnType<typeof chooseSigner>> {
  if (isAddress(from) && !findDevelopmentAccount(from)) {
    await network.queries.latestHash().catch(throwNotSent);
  }
  return chooseSigner(network, from);
}

export interface DeployedContract {
  name: string;
  address: Address;
  wasm: Uint8Array;
  abi?: Abi;
}

/** A contract by its address, or by the name that `deploy` gave it on this network. */
export async function findContract(
  { deployments, queries, url }: Network,
  name: string,
  givenAbi?: Abi,
): Promise<DeployedContract> {
  const place = url ?? "the local chain";
  const deployment = isAddress(name) ? undefined : deployments.find(name);
  if (!deployment && !isAddress(name)) {
    const known = deployments.names();
    const list =
      known.length > 0 ? ` It has: ${known.join(", ")}.` : " Deploy it, or give an address.";
    throw new UsageError(
      `No contract on ${place} is named ${quote(name)}.${suggest(name, known) || list}`,
    );
  }
  // One key deploys to the same addresses on every network, so the code alone does not tell which.
  const { block, hash } = deployment ?? {};
  const hasBlock = !block || (await queries.blockHash(BigInt(block.height))) === block.hash;
  // A revert may have taken the script's later steps, and left this one.
  if (!hasBlock && !(await queries.receipt(hash!))) {
    throw new PchainError(
      `A script deployed ${quote(name)} on a chain whose block ${block.height} ${place} does not have: it is another network, was reset, or lags behind.`,
    );
  }
  const address = deployment?.address ?? name;
  const { contract: wasm } = await queries.account(address, true);
  if (deployment && (!wasm || sha256Hex(wasm) !== deployment.wasmHash)) {
    throw new PchainError(
      url
        ? `${place} does not have ${name} at ${address}. If the node only lags behind, try again soon; if its chain has started afresh or was reverted, deploy again.`
        : `${name} is no longer at ${address}: ${place} was reverted or has started afresh. Deploy it again.`,
    );
  }
  if (!wasm) throw new PchainError(`There is no contract at ${address} on ${place}.`);
  return { name, address, wasm, abi: givenAbi ?? deployment?.abi ?? deployments.abiOf(wasm) };
}
