// A transaction as the node has it, in a block or waiting, and its row in a list.
import { inclusionGas } from "../../runtime/execution/gas.js";
import { Refusal } from "../../runtime/devnet/http.js";
import type { Block, BlockReceipt } from "../../runtime/protocol/block.js";
import type { Hash } from "../../runtime/protocol/hash.js";
import type { ExitCode } from "../../runtime/protocol/receipt.js";
import { contractAddress, transactionSize } from "../../runtime/protocol/transaction.js";
import type { Transaction } from "../../runtime/protocol/transaction.js";
import type { TransactionRow } from "../api.js";
import type { Scene } from "../scene.js";
import { type Subject, titleOf } from "./commands.js";

const MAX_SUMMARY = 240;

export interface Mined {
  block: Block;
  position: number;
  receipt: BlockReceipt;
}

export interface Found {
  transaction: Transaction;
  mined?: Mined;
}

export function foundAt(
  scene: Scene,
  { height, position }: { height: bigint; position: number },
): Found {
  const block = scene.block(height)!;
  const mined = { block, position, receipt: block.receipts[position]! };
  return { transaction: block.transactions[position]!, mined };
}

export function findTransaction(scene: Scene, hash: Hash): Found {
  const { node } = scene;
  const placement = node.history.placementOf(hash);
  if (placement) return foundAt(scene, placement);
  const pending = node.waiting().find((it) => it.hash === hash);
  if (pending) return { transaction: node.readWaiting(pending) };
  throw new Refusal(
    404,
    node.fork
      ? "This fork has no such transaction. Those of its origin are not copied."
      : "This chain has no such transaction. It may have been dropped or reverted, or be another chain's.",
  );
}

export function exitCodeOf({ outcomes }: BlockReceipt): ExitCode {
  return outcomes.find(({ exitCode }) => exitCode !== "Success")?.exitCode ?? "Success";
}

/** A V1 receipt has no total. */
export function gasOf(transaction: Transaction, { gasUsed, outcomes }: BlockReceipt): bigint {
  if (gasUsed !== undefined) return gasUsed;
  const { commands } = transaction;
  if (commands[0]?.kind === "NextEpoch") return 0n;
  const inclusion = BigInt(inclusionGas("v1", transactionSize(transaction), commands));
  return outcomes.reduce((sum, outcome) => sum + outcome.gasUsed, inclusion);
}

export function subjectOf(scene: Scene, { transaction, mined }: Found, position: number): Subject {
  const { signer, nonce, commands } = transaction;
  const command = commands[position]!;
  if (command.kind !== "Call" && command.kind !== "Deploy") return { command };
  const newAddress = (at: number): string =>
    contractAddress(scene.node.protocol, signer, nonce, at);
  const address = command.kind === "Call" ? command.target : newAddress(position);
  // The state has no trace of a deploy that failed or waits, and a control may have replaced code.
  const deploy = commands.findLast(
    ({ kind }, at) => at <= position && kind === "Deploy" && newAddress(at) === address,
  );
  const state = mined ? scene.node.history.openState(mined.block.header) : scene.state;
  const code = deploy?.kind === "Deploy" ? deploy.contract : state.code(address);
  return { command, address, code, abi: code && scene.buildOf(address, code)?.abi };
}

export function transactionRow(scene: Scene, found: Found): TransactionRow {
  const { transaction, mined } = found;
  const { hash, signer, commands } = transaction;
  const title = commands.length > 0 ? titleOf(scene, subjectOf(scene, found, 0)) : "No commands";
  return {
    hash,
    status: mined ? exitCodeOf(mined.receipt) : "Waiting",
    signer: scene.ref(signer),
    summary: scene.text(title, MAX_SUMMARY),
    commands: commands.length,
    height: mined && String(mined.block.header.height),
    timestamp: mined?.block.header.timestamp,
    gas: mined && String(gasOf(transaction, mined.receipt)),
  };
}
