import { beginOutput, endOutput, putWithSize } from "./borsh/output";
import * as env from "./env";
import { blobOf } from "./internal/bytes-like";
import { sizeOf } from "./internal/heap";

/**
 * Adds a log to the command's receipt. Each byte costs about 30 gas, and one of the topic 46.
 *
 * @example log("Deposit", `${amount} from ${transaction.callingAccount()}`);
 */
export function log(topic: BytesLike, value: BytesLike): void {
  beginOutput();
  putWithSize(blobOf(topic));
  putWithSize(blobOf(value));
  const encoded = endOutput();
  env._log(encoded, sizeOf(encoded));
}
