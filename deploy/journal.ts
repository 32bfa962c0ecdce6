// The record of the chain that a node is on. A URL only suggests which: a block decides.
import { existsSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Hash } from "../runtime/protocol/hash.js";
import { RpcError } from "../runtime/rpc/errors.js";
import { type Queries, throwNotSent } from "../runtime/rpc/queries.js";
import { readTicket } from "../runtime/rpc/ticket.js";
import type { Network } from "../runtime/workspace/network.js";
import { labelOf, readRecord, recordPath } from "../runtime/workspace/script-record.js";
import { recordPaths, type ScriptRecord } from "../runtime/workspace/script-record.js";
import { type Step, writeRecord } from "../runtime/workspace/script-record.js";
import { withFileErrors } from "../runtime/workspace/text-file.js";
import { printLine } from "./output.js";

/** A node that lacks the recorded block may have been reset, which no waiting mends. */
const SHORT_WAIT_MS = 3000;
const LONG_WAIT_MS = 120_000;
const MAX_PAUSE_MS = 1000;
const MAX_BLOCKS_PER_SEARCH = 100n;

interface Place {
  height: bigint;
  hash: Hash;
}

/** Asks until there is an answer, through lag and a gateway's errors. Undefined if time runs out. */
async function patiently<T>(
  ask: () => Promise<T | undefined>,
  waitMs = LONG_WAIT_MS,
): Promise<T | undefined> {
  const deadline = Date.now() + waitMs;
  for (let pause = 20; ; pause = Math.min(2 * pause, MAX_PAUSE_MS)) {
    const isLast = Date.now() >= deadline;
    try {
      const answer = await ask();
      if (answer !== undefined || isLast) return answer;
    } catch (error) {
      if (isLast || !(error instanceof RpcError)) throw error;
    }
    await sleep(pause);
  }
}

/** A path may hold an API key, and the record is committed. */
function plainUrl(url: string | undefined): string | undefined {
  return url !== undefined && new URL(url).pathname === "/" ? url : undefined;
}

/** What is left of a record on a development chain that a revert has cut short, if anything is. */
async function afterRevert(
  queries: Queries,
  record: ScriptRecord,
): Promise<ScriptRecord | undefined> {
  const steps = new Map<string, Step>();
  for (const [name, step] of record.steps) {
    if (await queries.receipt(step.hash)) steps.set(name, step);
  }
  if (steps.size === 0) return undefined;
  printLine("The chain was reverted, so the steps that it lost are done again.");
  const { height, hash } = await queries.latestHeader();
  return { ...record, block: { height: String(height), hash }, steps };
}

export class Journal {
  private constructor(
    private readonly network: Network,
    readonly path: string,
    private readonly record: ScriptRecord,
  ) {}

  /** Writes nothing. */
  static async open(network: Network, dataFolder: string): Promise<Journal> {
    const { url, queries } = network;
    const label = labelOf(url);
    const own = recordPath(dataFolder, label);
    // With this a development node says whether it is a fork, and whether senders need keys.
    await patiently(() => queries.latestHash(), url ? SHORT_WAIT_MS : 0).catch(throwNotSent);
    for (const path of recordPaths(dataFolder, label)) {
      const record = readRecord(path);
      const { height, hash } = record.block!;
      const isExpected = path === own || (record.nodes.includes(label) && !existsSync(own));
      // All development chains begin with the same block.
      if (!isExpected && height === "0") continue;
      // A fork's first block is its origin's, but what is done on a fork is not done there.
      const isOrigins = BigInt(height) === queries.hints?.forkHeight;
      const ask = (): Promise<Hash | undefined> => queries.blockHash(BigInt(height));
      const found = isOrigins
        ? undefined
        : await patiently(ask, url && isExpected ? SHORT_WAIT_MS : 0);
      if (found === hash) return new Journal(network, path, record);
      if (!isExpected) continue;
      const remains = queries.hints && (await afterRevert(queries, record));
      if (remains) return new Journal(network, path, remains);
      if (url === undefined) {
        printLine("The local chain has started afresh, so every step is done again.");
        break;
      }
      const finding = found
        ? `has another block at height ${height}: it is another network, or was reset`
        : `has no block at height ${height}: it is another network, was reset, or lags behind`;
      throw new PchainError(
        `${path} records a chain that ${url} is not on. The node ${finding}. Nothing was sent. To do every step again on this chain, move that file out of its folder.`,
      );
    }
    return new Journal(network, own, { nodes: [], steps: new Map() });
  }

  get steps(): ReadonlyMap<string, Step> {
    return this.record.steps;
  }

  /** Lets the command find this record by the node's URL, and clears away a reset local chain's. */
  noteNode(): void {
    if (!this.record.nodes.includes(labelOf(this.network.url))) this.save();
  }

  /** Waits until the node has the latest step, so that what is read next includes it. */
  async catchUp(): Promise<void> {
    const { block } = this.record;
    if (!block) return;
    const { queries } = this.network;
    const hasIt = async (): Promise<true | undefined> =>
      (await queries.latestHeader()).height >= BigInt(block.height) || undefined;
    if (await patiently(hasIt)) return;
    throw new RpcError(`The node has fallen behind block ${block.height}. Run the script again.`);
  }

  /** The step is on the disk when this returns, and only then may its transaction leave. */
  async begin(name: string, step: Step): Promise<void> {
    if (!this.record.block) {
      const { queries } = this.network;
      let { height, hash } = await queries.latestHeader();
      // With a fork's first block the record would pass for the origin's, and be resumed there.
      if (height === queries.hints?.forkHeight) {
        await this.network.control({ kind: "Mine", count: 1 });
        ({ height, hash } = await queries.latestHeader());
      }
      this.record.block = { height: String(height), hash };
    }
    this.change(name, step);
  }

  async finish(name: string, step: Step): Promise<void> {
    const block = await this.blockOf(this.steps.get(name)!.ticket!);
    if (BigInt(block.height) >= BigInt(this.record.block!.height)) this.record.block = block;
    if (step.address) this.network.deployments.forget(name);
    this.change(name, step);
  }

  /** For a step whose transaction has failed, or can never happen. */
  drop(name: string): void {
    if (this.steps.has(name)) this.change(name, undefined);
  }

  /** One RPC may lag behind another, so this asks in both ways that a receipt can be found. */
  private async blockOf(ticket: string): Promise<NonNullable<ScriptRecord["block"]>> {
    const { queries } = this.network;
    const { transaction, since } = readTicket(ticket);
    let next = since;
    const byReceipt = async (): Promise<Place | undefined> => {
      const { blockHash } = await queries.ask("receipt", { transactionHash: transaction.hash });
      if (!blockHash) return undefined;
      const { height } = await queries.ask("block_height_by_hash", { blockHash });
      return height === undefined ? undefined : { height, hash: blockHash };
    };
    const bySearch = async (): Promise<Place | undefined> => {
      for (const end = next + MAX_BLOCKS_PER_SEARCH; next < end; next++) {
        const block = await queries.blockAt(next);
        if (!block || block.transactions.some(({ hash }) => hash === transaction.hash))
          return block?.header;
      }
      return undefined;
    };
    const place = await patiently(async () => (await byReceipt()) ?? bySearch());
    if (place) return { height: String(place.height), hash: place.hash };
    throw new RpcError("The node no longer finds its block.");
  }

  /** If the file cannot be written, what is known here stays what the file says. */
  private change(name: string, step: Step | undefined): void {
    const steps = new Map(this.record.steps);
    if (step) steps.set(name, step);
    else steps.delete(name);
    this.save(steps);
  }

  private save(steps = this.record.steps): void {
    const nodes = [...new Set([...this.record.nodes, labelOf(this.network.url)])];
    const url = plainUrl(this.network.url);
    // A record of nothing would only tie the URL to a chain.
    if (steps.size === 0)
      withFileErrors("delete", this.path, () => rmSync(this.path, { force: true }));
    else writeRecord(this.path, { ...this.record, nodes, url, steps });
    Object.assign(this.record, { nodes, url, steps });
  }
}
