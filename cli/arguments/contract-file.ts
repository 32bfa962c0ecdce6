// A contract that the command line names by its path: a source, or a wasm file.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { buildContract } from "../../compiler/build.js";
import type { Build } from "../../compiler/index.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { sha256Hex } from "../../runtime/protocol/hash.js";
import { readAbiFile } from "../../runtime/workspace/abi-file.js";
import { type ContractFile, readWasmFile } from "../../runtime/workspace/contract-file.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { rememberBuild, rememberedAbi } from "../../testkit/debug/known-builds.js";
import { printBuildWarning, warn } from "../output/report.js";

const WASM_SUFFIX = /\.wasm$/i;

/** The ABI that `--abi` names. It is taken at its word: it may describe a Rust contract. */
export function readAbiFlag(path: string | undefined): Abi | undefined {
  return path === undefined ? undefined : asUsage(() => readAbiFile(path));
}

export async function buildSource(source: string): Promise<Build> {
  if (!existsSync(source)) throw new UsageError(`There is no file or folder ${source}.`);
  const build = await buildContract(source);
  rememberBuild(source, build);
  for (const warning of build.warnings) printBuildWarning(warning);
  return build;
}

function abiBeside(path: string, wasm: Uint8Array): Abi | undefined {
  const abiPath = path.replace(WASM_SUFFIX, ".abi.json");
  const abi = existsSync(abiPath) ? readAbiFlag(abiPath) : undefined;
  if (!abi || abi.build.wasmHash === sha256Hex(wasm)) return abi;
  warn(`${abiPath} belongs to another build of ${path}. To use it anyway, name it with --abi.`);
  return undefined;
}

/** The one beside it or, lest a deploy leave an init open, that of the build that was made here. */
export function abiOfWasmFile(path: string, wasm: Uint8Array): Abi | undefined {
  const beside = WASM_SUFFIX.test(path) ? abiBeside(path, wasm) : undefined;
  if (beside) return beside;
  const remembered = rememberedAbi(wasm);
  return remembered?.init === undefined ? undefined : remembered;
}

export async function loadContractFile(path: string, abiPath?: string): Promise<ContractFile> {
  const abi = readAbiFlag(abiPath);
  if (WASM_SUFFIX.test(path)) {
    const wasm = readWasmFile(path);
    return {
      name: basename(path).replace(WASM_SUFFIX, ""),
      wasm,
      abi: abi ?? abiOfWasmFile(path, wasm),
    };
  }
  const build = await buildSource(path);
  return { name: build.name, wasm: build.wasm, abi: abi ?? build.abi };
}
