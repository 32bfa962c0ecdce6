// The chain's blocks and transactions.
import { nextBaseFee } from "../../runtime/chain/base-fee.js";
import { readEpoch } from "../../runtime/chain/staking.js";
import { Refusal } from "../../runtime/devnet/http.js";
import { BLOCK_GAS_LIMIT } from "../../runtime/execution/gas.js";
import { isAddress } from "../../runtime/protocol/address.js";
import type { Block } from "../../runtime/protocol/block.js";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import { hashOf } from "../../runtime/protocol/hash.js";
import type { BlockDetail, BlockRow, Overview, Page, Status, TransactionRow } from "../api.js";
import { newestOf, pageOf, Query } from "../query.js";
import { type Scene, unlessUnfetchable } from "../scene.js";
import { contractAddresses } from "./accounts.js";
import { foundAt, transactionRow } from "./records.js";

const OVERVIEW_ROWS = 8;

const digest = (value: unknown): string => hashOf(toUtf8(JSON.stringify(value)));

export function status({ node, known, headHash }: Scene): Status {
  const contracts = known.contracts.map(({ name, address, wasmHash }) => [name, address, wasmHash]);
  const fork = node.fork?.info;
  const names = digest([[...known.keys], contracts]);
  return {
    version: digest([headHash, names, node.waiting().map(({ hash }) => hash)]),
    names,
    protocol: node.protocol,
    height: String(node.history.head().height),
    // The rest of the URL may hold a key.
    fork: fork && {
      origin: fork.url && new URL(fork.url).origin,
      height: String(fork.height),
      hasMoved: fork.hasMoved,
    },
  };
}

function blockRow({ node }: Scene, { header, transactions }: Block): BlockRow {
  const { height, hash, timestamp, gasUsed } = header;
  const count = height === node.fork?.info.height ? undefined : transactions.length;
  return { height: String(height), hash, timestamp, transactions: count, gas: String(gasUsed) };
}

export function blocks(scene: Scene, query: Query, size?: number): Page<BlockRow> {
  const { firstHeight } = scene.node.history;
  const total = Number(scene.node.history.head().height - firstHeight) + 1;
  const rowAt = (at: number): BlockRow => blockRow(scene, scene.block(firstHeight + BigInt(at))!);
  return newestOf(total, query.number("from"), rowAt, size);
}

/** All of them, or those that one account sent or that name it. */
export function transactions(scene: Scene, query: Query, size?: number): Page<TransactionRow> {
  const { places, byAccount } = scene.index;
  const isAll = query.text("address") === undefined;
  const own = isAll ? undefined : (byAccount.get(query.id("address")) ?? []);
  const rowAt = (at: number): TransactionRow =>
    transactionRow(scene, foundAt(scene, places[own ? own[at]! : at]!));
  return newestOf((own ?? places).length, query.number("from"), rowAt, size);
}

export function waiting(scene: Scene, query: Query, size?: number): Page<TransactionRow> {
  const list = scene.node.waiting();
  const rowAt = (at: number): TransactionRow =>
    transactionRow(scene, { transaction: scene.node.readWaiting(list[at]!) });
  return pageOf(list.length, query.number("from"), rowAt, size);
}

export function overview(scene: Scene): Overview {
  const latest = new Query("");
  return {
    epoch: unlessUnfetchable(() => String(readEpoch(scene.state))),
    baseFee: String(nextBaseFee(scene.node.history.head())),
    contracts: contractAddresses(scene).length,
    blocks: blocks(scene, latest, OVERVIEW_ROWS),
    transactions: transactions(scene, latest, OVERVIEW_ROWS),
    waiting: waiting(scene, latest, OVERVIEW_ROWS),
  };
}

function findBlock(scene: Scene, query: Query): Block {
  const { history, fork } = scene.node;
  const id = query.text("id") ?? "";
  const height = isAddress(id)
    ? history.heightOf(id)
    : /^\d{1,20}$/.test(id)
      ? BigInt(id)
      : undefined;
  const found = height === undefined ? undefined : scene.block(height);
  if (found) return found;
  const range = `Its blocks are ${history.firstHeight} to ${history.head().height}.`;
  const origin = fork ? " Those of its origin are not copied." : "";
  throw new Refusal(404, `This chain has no such block. ${range}${origin}`);
}

export function block(scene: Scene, query: Query): BlockDetail {
  const found = findBlock(scene, query);
  const { header } = found;
  const { height } = header;
  const { history, fork } = scene.node;
  const rowAt = (position: number): TransactionRow =>
    transactionRow(scene, foundAt(scene, { height, position }));
  return {
    ...blockRow(scene, found),
    previous: height > history.firstHeight ? String(height - 1n) : undefined,
    following: height < history.head().height ? String(height + 1n) : undefined,
    proposer: scene.ref(header.proposer),
    baseFee: String(header.baseFeePerGas),
    gasLimit: String(BLOCK_GAS_LIMIT),
    hashes: [
      ["Parent", header.justify.block],
      [
        fork && height > fork.info.height ? "State root of the fork's changes" : "State root",
        header.stateHash,
      ],
      ["Transactions root", header.transactionsHash],
      ["Receipts root", header.receiptsHash],
    ],
    list: pageOf(found.transactions.length, query.number("from"), rowAt),
  };
}
