// All that a fork can ask of its origin. It reaches the origin through these two functions alone,
// and neither takes a transaction, so none can be submitted.
import type { Address } from "../protocol/address.js";
import type { BlockHeader } from "../protocol/block.js";
import type { Hash } from "../protocol/hash.js";
import type { Protocol } from "../protocol/transaction.js";
import type { Requests, StateSnapshot } from "./messages.js";
import type { Queries } from "./queries.js";
import { RemoteNode } from "./remote-node.js";

export interface Endpoint {
  url: string;
  timeout?: number;
}

export type Wanted = Omit<Requests["state"], "includeContract">;

export interface Question {
  endpoint: Endpoint;
  wanted: Wanted;
  protocol: Protocol;
  /** Of the fork's first block. */
  height: bigint;
  /** The block of the previous answer. */
  lastSeen: Hash;
}

export interface Answer {
  snapshot: StateSnapshot;
  /** What the origin has at `height`, asked only if it is no longer at `lastSeen`. */
  ancestor?: { hash?: Hash };
}

function connect({ url, timeout }: Endpoint): Queries {
  return new RemoteNode(url, { timeout }).queries;
}

/** The latest block, and these accounts as of it. */
export async function readStart(
  endpoint: Endpoint,
  accounts: Address[],
): Promise<{ protocol: Protocol; header: BlockHeader; snapshot: StateSnapshot }> {
  const queries = connect(endpoint);
  const snapshot = await queries.state({ accounts, includeContract: true, storageKeys: [] });
  const { header } = await queries.ask("block_header", { blockHash: snapshot.blockHash });
  return {
    protocol: await queries.protocol(),
    // Of several nodes behind one URL, the next to be asked may not have that block yet.
    header: header?.value ?? (await queries.latestHeader()),
    snapshot,
  };
}

/** Each remembers its node's protocol, which saves two requests a read. */
const connections = new Map<string, Queries>();

/** A worker thread runs this, while the thread of the fork waits. */
export async function answer(question: Question): Promise<Answer> {
  const { endpoint, wanted, protocol, height, lastSeen } = question;
  const name = JSON.stringify([endpoint, protocol]);
  const queries = connections.get(name) ?? connect(endpoint);
  const snapshot = await queries.state({ ...wanted, includeContract: true });
  if ((await queries.protocol()) === protocol) connections.set(name, queries);
  if (snapshot.blockHash === lastSeen) return { snapshot };
  return { snapshot, ancestor: { hash: await queries.blockHash(height) } };
}
