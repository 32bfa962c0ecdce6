import type { Abi } from "../abi/abi.js";
import { readBinaryFile } from "./text-file.js";
import { asUsage } from "./usage-error.js";

/** Far more than a block has the gas to deploy. */
const MAX_WASM_BYTES = 8 * 2 ** 20;

export interface ContractFile {
  name: string;
  wasm: Uint8Array;
  abi?: Abi;
}

export function readWasmFile(path: string): Uint8Array {
  return asUsage(() => readBinaryFile(path, MAX_WASM_BYTES));
}
