import { beginOutput, endOutput, putRange } from "./borsh/output";
import * as env from "./env";
import { Blob } from "./internal/blob";
import { toBlob } from "./internal/bytes-like";
import { sizeOf } from "./internal/heap";

/**
 * Adds a log to the command's receipt. Each byte costs about 30 gas, and one of the topic 46.
 *
 * @example log("Deposit", `${amount} from ${transaction.callingAccount()}`);
 */
export function log<T extends BytesLike, V extends BytesLike>(topic: T, value: V): void {
  emit(toBlob<T>(topic), toBlob<V>(value));
}

function emit(topic: Blob, value: Blob): void {
  beginOutput();
  putWithSize(topic);
  putWithSize(value);
  const encoded = endOutput();
  env._log(encoded, sizeOf(encoded));
}

/** A blob with its header is a Borsh byte string already. */
function putWithSize(blob: Blob): void {
  putRange(blob - 4, sizeOf(blob) + 4);
}
