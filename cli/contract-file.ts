// A contract that the command line names by its path: a source, or a wasm file.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { buildContract } from "../compiler/build.js";
import type { Build } from "../compiler/index.js";
import { readAbiFile } from "../runtime/protocol/abi-file.js";
import type { Abi } from "../runtime/abi/abi.js";
import { sha256Hex } from "../runtime/protocol/hash.js";
import { readBinaryFile } from "../runtime/workspace/text-file.js";
import { rememberBuild } from "./known-builds.js";
import { asUsage, UsageError, warn } from "./report.js";

/** Far more than a block has the gas to deploy. */
const MAX_WASM_BYTES = 8 * 2 ** 20;
const WASM_SUFFIX = /\.wasm$/i;

export interface ContractFile {
  name: string;
  wasm: Uint8Array;
  abi?: Abi;
}

export function readWasmFile(path: string): Uint8Array {
  return asUsage(() => readBinaryFile(path, MAX_WASM_BYTES));
}

/** The ABI that `--abi` names. It is taken at its word: it may describe a Rust contract. */
export function readAbiFlag(path: string | undefined): Abi | undefined {
  return path === undefined ? undefined : asUsage(() => readAbiFile(path));
}

export async function buildSource(source: string): Promise<Build> {
  if (!existsSync(source)) throw new UsageError(`There is no file or folder ${source}.`);
  const build = await buildContract(source);
  rememberBuild(source, build);
  for (const warning of build.warnings) warn(warning);
  return build;
}

function abiBeside(path: string, wasm: Uint8Array): Abi | undefined {
  const abiPath = path.replace(WASM_SUFFIX, ".abi.json");
  const abi = existsSync(abiPath) ? readAbiFlag(abiPath) : undefined;
  if (!abi || abi.build.wasmHash === sha256Hex(wasm)) return abi;
  warn(`${abiPath} belongs to another build of ${path}. To use it anyway, name it with --abi.`);
  return undefined;
}

export async function loadContractFile(path: string, abiPath?: string): Promise<ContractFile> {
  const abi = readAbiFlag(abiPath);
  if (WASM_SUFFIX.test(path)) {
    const wasm = readWasmFile(path);
    return {
      name: basename(path).replace(WASM_SUFFIX, ""),
      wasm,
      abi: abi ?? abiBeside(path, wasm),
    };
  }
  const build = await buildSource(path);
  return { name: build.name, wasm: build.wasm, abi: abi ?? build.abi };
}
