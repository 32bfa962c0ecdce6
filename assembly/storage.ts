import * as env from "./env";
import { writesFieldKeys } from "./fields/questions";
import { refreshSlots } from "./fields/refresh";
import { readKey, saveSlots, writeKey } from "./fields/slot";
import { asBytesOrNull, Blob, EMPTY, OUT, reply } from "./internal/blob";
import { blobOf } from "./internal/bytes-like";
import { sizeOf } from "./internal/heap";
import { contractFieldCount } from "./internal/intrinsics";

/**
 * The contract's storage as raw bytes. Fields and collections live here too, under the keys that
 * start with a field's number or with ff, so give keys of your own a prefix such as `"user:"`.
 */
export namespace storage {
  /** The value of `key`, or null if it has none. */
  export function get(key: BytesLike): Uint8Array | null {
    return asBytesOrNull(readRaw(blobOf(key)));
  }

  /** An empty value deletes the key. */
  export function set(key: BytesLike, value: BytesLike): void {
    writeRaw(blobOf(key), blobOf(value));
  }

  export function remove(key: BytesLike): void {
    writeRaw(blobOf(key), EMPTY);
  }

  /** The value of `key` in the network account, which holds pools, deposits and stakes. */
  export function getNetworkState(key: BytesLike): Uint8Array | null {
    const raw = blobOf(key);
    env.get_network_storage(raw, sizeOf(raw), OUT);
    return asBytesOrNull(reply());
  }
}

/** Fields are saved late, so raw access to one of their keys must catch up with them. */
function mayBelongToField(key: Blob): bool {
  // Adding one wraps ff around to zero.
  return contractFieldCount() > 0 && ((<i32>load<u8>(key) + 1) & 0xff) <= contractFieldCount();
}

function readRaw(key: Blob): Blob {
  if (mayBelongToField(key)) saveSlots();
  return readKey(key);
}

function writeRaw(key: Blob, value: Blob): void {
  const shared = writesFieldKeys() && mayBelongToField(key);
  if (shared) saveSlots();
  writeKey(key, value);
  if (shared) refreshSlots();
}
