// Moments of a node's chain, kept in its store.
import { randomBytes } from "node:crypto";
import * as c from "../protocol/codec.js";
import type { Hash } from "../protocol/hash.js";
import { type Clock, clockCodec } from "./clock.js";
import { readRecord, versioned } from "./history.js";
import type { Store } from "./store.js";

/** An id is random, so that one from a chain that has been restarted means nothing here. */
const ID_BYTES = 6;

interface Moment {
  blockHash: Hash;
  clock?: Clock;
}

const momentCodec = versioned(
  c.struct<Moment>({ blockHash: c.address, clock: c.option(clockCodec) }),
);

export function saveSnapshot(store: Store, moment: Moment): string {
  const id = randomBytes(ID_BYTES).toString("hex");
  store.set(`snapshot/${id}`, c.serialize(momentCodec, moment));
  return id;
}

export function findSnapshot(store: Store, id: string): Moment | undefined {
  // LMDB refuses a long key with an error of its own.
  return id.length === 2 * ID_BYTES ? readRecord(store, `snapshot/${id}`, momentCodec) : undefined;
}
