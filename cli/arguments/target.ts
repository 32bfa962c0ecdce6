import { existsSync } from "node:fs";
import { isAddress } from "../../runtime/protocol/address.js";
import type { ContractFile } from "../../runtime/workspace/contract-file.js";
import { findContract } from "../../runtime/workspace/names.js";
import { loadContractFile, readAbiFlag } from "./contract-file.js";
import { type NetworkFlags, openNetwork } from "./network.js";

/** Whether a word names a source or a wasm file, and not a deployed contract. */
export function isPath(word: string, { url, dataDir }: NetworkFlags): boolean {
  if (isAddress(word)) return false;
  // A contract is deployed under its folder's name, so only the flags can tell those two apart.
  return /[/\\]|\.(?:wasm|ts)$/i.test(word) || (existsSync(word) && !url && !dataDir);
}

/** A contract's code and what is known of it, from a path, a name or an address. */
export async function loadTarget(
  word: string,
  flags: NetworkFlags & { abi?: string },
): Promise<ContractFile> {
  if (isPath(word, flags)) return loadContractFile(word, flags.abi);
  return findContract(await openNetwork(flags), word, readAbiFlag(flags.abi));
}
