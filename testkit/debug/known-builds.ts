// Finds the debug build of a wasm file or a deployed contract, if the command built it here.
import { resolve } from "node:path";
import type { Artifacts } from "../../compiler/artifacts.js";
import { buildContract } from "../../compiler/build.js";
import { findCached, readCached, writeCached } from "../../compiler/cache.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { replay } from "../../runtime/chain/replay.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { addBuild, buildOf, codeHash, type KnownBuild } from "./builds.js";

type Remembered = Artifacts & { source: string };

const keyOf = (wasm: Uint8Array): string => `code ${codeHash(wasm)}`;

/** The files of builds whose sources have since become other contracts, or gone. */
export const outdatedFiles = new Set<string>();

export function rememberBuild(source: string, build: Artifacts): void {
  addBuild(build.wasm, build);
  // With no inputs, the entry outlives edits to the source, as a deployed contract does.
  const entry: Remembered = { ...build, inputs: {}, source: resolve(source) };
  writeCached(keyOf(build.wasm), entry);
}

/** The ABI of code that the command built here. Nothing is compiled. */
export function rememberedAbi(wasm: Uint8Array): Abi | undefined {
  return readCached(keyOf(wasm))?.abi;
}

async function rebuild(source: string): Promise<Artifacts | undefined> {
  try {
    return await buildContract(source);
  } catch (error) {
    if (error instanceof PchainError) return undefined;
    throw error;
  }
}

/** Makes `buildOf` know `wasm`: by its build if there is one, or else by `abi`. */
export async function recallBuild(wasm: Uint8Array, abi?: Abi): Promise<void> {
  if (buildOf(wasm)) return;
  const remembered = readCached(keyOf(wasm)) as Remembered | undefined;
  if (!remembered) return abi && addBuild(wasm, { abi });
  // Messages, comments and console.log can change without changing a deployed byte.
  const current = await rebuild(remembered.source);
  if (current?.abi.build.wasmHash === codeHash(wasm)) return addBuild(wasm, current);
  addBuild(wasm, remembered);
  for (const path of Object.values(remembered.debug.paths)) outdatedFiles.add(path);
}

/** The code of each contract that ran. Undefined if the outcome cannot be replayed. */
function codesThatRan(outcome: Outcome): Uint8Array[] | undefined {
  const codes = new Set<Uint8Array>();
  const substitute = (_address: string, code: Uint8Array): undefined => void codes.add(code);
  return replay(outcome, { substitute }) && [...codes];
}

/** Recalls the build of each contract that ran, and gives their code. */
export async function recallBuilds(
  outcome: Outcome,
  abiOf: (wasm: Uint8Array) => Abi | undefined,
): Promise<Uint8Array[] | undefined> {
  const codes = codesThatRan(outcome);
  for (const code of codes ?? []) await recallBuild(code, abiOf(code));
  return codes;
}

/** The latest build of `wasm` that any tool made here. Nothing is compiled. */
export function findBuild(wasm: Uint8Array): KnownBuild | undefined {
  return readCached(keyOf(wasm)) ?? findCached(codeHash(wasm)) ?? buildOf(wasm);
}

/** For a node, which must not stop to compile: the builds as they were last remembered. */
export function recallWithoutBuilding(outcome: Outcome): void {
  for (const code of codesThatRan(outcome) ?? []) {
    const remembered = readCached(keyOf(code));
    if (remembered) addBuild(code, remembered);
  }
}
