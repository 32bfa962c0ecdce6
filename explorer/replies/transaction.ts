import { nextBaseFee } from "../../runtime/chain/base-fee.js";
import { isKeyless } from "../../runtime/protocol/keyless.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import type { Transaction } from "../../runtime/protocol/transaction.js";
import type { CommandView, Page, TransactionDetail } from "../api.js";
import { pageOf, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, MAX_VALUE } from "../text.js";
import { commandView } from "./commands.js";
import { findTransaction, type Found, gasOf, subjectOf, transactionRow } from "./records.js";
import { explain, lastOutcome, replayOf } from "./replay.js";

const COMMANDS_PER_PAGE = 10;

/** Cheap enough to ask after each block, which running the transaction again is not. */
export function place(scene: Scene, query: Query): { block: string } {
  return { block: findTransaction(scene, query.id("hash")).mined?.block.header.hash ?? "" };
}

function whyWaiting(
  { state, node }: Scene,
  { signer, nonce, maxBaseFeePerGas }: Transaction,
): string {
  const [next, baseFee] = [state.nonce(signer), nextBaseFee(node.history.head())];
  if (nonce > next) return `It waits for its signer's transaction with nonce ${next}.`;
  if (maxBaseFeePerGas >= baseFee) return "It waits for the next block.";
  return `It waits for the base fee to fall from ${baseFee} to ${maxBaseFeePerGas} Grays.`;
}

/** `logs` pages the logs of the command at `command`. */
function commandsOf(
  scene: Scene,
  found: Found,
  outcomes: Outcome[],
  query: Query,
): Page<CommandView> {
  const rowAt = (position: number): CommandView => {
    const firstLog = position === query.number("command") ? query.number("logs") : undefined;
    const outcome = outcomes[position];
    const view = commandView(scene, subjectOf(scene, found, position), {
      position,
      outcome,
      firstLog,
    });
    // V1 has no outcome for the commands after one that failed.
    return found.mined && !outcome ? { ...view, exitCode: "NotExecuted" } : view;
  };
  return pageOf(found.transaction.commands.length, query.number("from"), rowAt, COMMANDS_PER_PAGE);
}

export function transaction(scene: Scene, query: Query): TransactionDetail {
  const found = findTransaction(scene, query.id("hash"));
  const { transaction: sent, mined } = found;
  const common = {
    ...transactionRow(scene, found),
    nonce: String(sent.nonce),
    isUnsigned: isKeyless(sent, scene.node.protocol),
    gasLimit: String(sent.gasLimit),
    maxBaseFee: String(sent.maxBaseFeePerGas),
    priorityFee: String(sent.priorityFeePerGas),
    isReplayed: false,
    prints: [],
  };
  if (!mined) {
    return { ...common, note: whyWaiting(scene, sent), list: commandsOf(scene, found, [], query) };
  }
  const { baseFeePerGas } = mined.block.header;
  const replay = replayOf(scene, mined);
  // Only the logs of a run in this process say who made them.
  const { outcomes } = typeof replay === "string" ? mined.receipt : replay;
  const gas = gasOf(sent, mined.receipt);
  const detail = {
    ...common,
    baseFee: String(baseFeePerGas),
    inclusionGas: String(outcomes.reduce((rest, { gasUsed }) => rest - gasUsed, gas)),
    fee: String(gas * (baseFeePerGas + sent.priorityFeePerGas)),
    list: commandsOf(scene, found, outcomes, query),
  };
  if (typeof replay !== "string") {
    return { ...detail, isReplayed: true, ...explain(scene, lastOutcome(replay)) };
  }
  const { error } = scene.node.history.placementOf(sent.hash)!;
  const failure = error === undefined ? undefined : { reason: clip(error, MAX_VALUE), stack: [] };
  return { ...detail, note: replay, failure };
}
