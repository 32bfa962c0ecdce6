// In a browser, `#abi-file` is this and not workspace/abi-file.ts.
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import type { Abi } from "./abi.js";

/** Reads and checks `<name>.abi.json`. It needs Node. */
export function readAbiFile(path: string): Abi {
  throw new PchainError(
    `A browser cannot read the file ${quote(path)}. Import or fetch its JSON, and give that to defineContract.`,
  );
}
