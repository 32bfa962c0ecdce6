import type { Abi } from "../abi/abi.js";
import { checkAbi } from "../abi/check.js";
import { readJsonFile } from "./json.js";

/** Reads and checks `<name>.abi.json`. It needs Node. */
export function readAbiFile(path: string): Abi {
  return readJsonFile(path, checkAbi, Number);
}
