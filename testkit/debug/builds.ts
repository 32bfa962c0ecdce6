// The builds that this process knows, by their code: what turns an address into names and lines.
import type { Artifacts } from "../../compiler/artifacts.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { knownAbiOf } from "../../runtime/contract/known-abis.js";
import { sha256Hex } from "../../runtime/protocol/hash.js";

/** A contract that was built elsewhere has an ABI at most. */
export type KnownBuild = { abi: Abi } & Partial<Pick<Artifacts, "debug" | "functionNames">>;

const builds = new Map<string, KnownBuild>();
const hashes = new WeakMap<Uint8Array, string>();

export function codeHash(code: Uint8Array): string {
  let hash = hashes.get(code);
  if (hash === undefined) hashes.set(code, (hash = sha256Hex(code)));
  return hash;
}

export function addBuild(code: Uint8Array, build: KnownBuild): void {
  builds.set(codeHash(code), build);
}

export function buildOf(code: Uint8Array): KnownBuild | undefined {
  return builds.get(codeHash(code));
}

/** Also of code that only `compile` or `defineContract` has seen. */
export function abiOf(code: Uint8Array): Abi | undefined {
  return buildOf(code)?.abi ?? knownAbiOf(code);
}
