// A line for each thing that happens to a transaction on a running node.
import { findDevelopmentAccount } from "../runtime/chain/accounts.js";
import type { NodeEvent } from "../runtime/devnet/development-node.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { printable } from "../runtime/protocol/text.js";
import {
  contractAddress,
  type Protocol,
  type Transaction,
} from "../runtime/protocol/transaction.js";
import { describeControl } from "./control-text.js";
import { diagnose, formatStackFrame } from "./debug/diagnosis.js";
import { recallWithoutBuilding } from "./debug/known-builds.js";
import { type AbiFinder, entryRow, readLogs } from "./logs.js";
import { formatNumber, paint, shortPath } from "./style.js";

const MAX_COMMANDS_SHOWN = 3;
const MAX_EVENTS_SHOWN = 10;
const MAX_EVENT_LENGTH = 300;
const MAX_METHOD_LENGTH = 64;

function shortName(address: Address): string {
  return findDevelopmentAccount(address)?.name ?? `${address.slice(0, 8)}…`;
}

function describeCommand(command: Command, newAddress: () => Address): string {
  switch (command.kind) {
    case "Transfer":
      return `transfer ${formatNumber(command.amount)} to ${shortName(command.recipient)}`;
    case "Deploy":
      return `deploy ${formatNumber(command.contract.length)} bytes at ${newAddress()}`;
    case "Call": {
      const amount = command.amount ? ` with ${formatNumber(command.amount)}` : "";
      const method = printable(command.method.slice(0, MAX_METHOD_LENGTH));
      return `call ${method} on ${shortName(command.target)}${amount}`;
    }
    default: {
      const words = command.kind.replace(/\B[A-Z]/g, " $&").toLowerCase();
      return "operator" in command ? `${words} with ${shortName(command.operator)}` : words;
    }
  }
}

function describeTransaction(protocol: Protocol, { signer, nonce, commands }: Transaction): string {
  const shown = commands
    .slice(0, MAX_COMMANDS_SHOWN)
    .map((command, at) =>
      describeCommand(command, () => contractAddress(protocol, signer, nonce, at)),
    );
  if (commands.length > shown.length) shown.push(`${commands.length - shown.length} more`);
  return `${shortName(signer)}: ${shown.join(", ") || "no commands"}`;
}

/** The contract's own message and line, if it was built on this machine. */
function describeFailure(outcome: Outcome): string {
  const bare = outcome.error ?? "";
  // Running out of gas has no message, and would take the longest to replay.
  if (outcome.exitCode !== "Failed") return bare;
  try {
    recallWithoutBuilding(outcome);
    const { reason = bare, stack } = diagnose(outcome);
    const [frame] = stack;
    if (!frame || !("file" in frame)) return bare;
    const short =
      reason.length > MAX_EVENT_LENGTH ? `${reason.slice(0, MAX_EVENT_LENGTH)}…` : reason;
    return `${short}  at ${formatStackFrame({ ...frame, file: shortPath(frame.file) })}`;
  } catch (error) {
    // The block stands, with or without an explanation.
    if (error instanceof PchainError) return bare;
    throw error;
  }
}

function describeReceipt({ exitCode, gasUsed, outcomes }: Receipt): string {
  const gas = `${formatNumber(gasUsed)} gas`;
  if (exitCode === "Success") return gas;
  const failed = outcomes.find((outcome) => outcome.error);
  return `${gas}  ${exitCode}: ${printable(failed ? describeFailure(failed) : "")}`;
}

/** The contracts' events, where their ABIs are known. */
function describeLogs({ commands }: Transaction, receipt: Receipt, abiOf: AbiFinder): string[] {
  if (receipt.exitCode !== "Success") return [];
  const entries = commands.flatMap((command, at) => {
    if (command.kind !== "Call") return [];
    // The node ran them, so it knows each log's emitter and needs no code.
    const target = { address: command.target, wasm: undefined };
    return readLogs(receipt.outcomes[at]!.logs, target, abiOf).filter(({ event }) => event);
  });
  const lines = entries.slice(0, MAX_EVENTS_SHOWN).map((entry) => {
    const [label, text] = entryRow(entry, (address) => findDevelopmentAccount(address)?.name);
    const short = text.length > MAX_EVENT_LENGTH ? `${text.slice(0, MAX_EVENT_LENGTH)}…` : text;
    return `    ${paint("dim", label)} ${short}`;
  });
  if (entries.length > lines.length) lines.push(`    … ${entries.length - lines.length} more`);
  return lines;
}

export function describeEvent(protocol: Protocol, event: NodeEvent, abiOf: AbiFinder): string[] {
  const line = (mark: string, transaction: Transaction, detail: string): string =>
    [mark, describeTransaction(protocol, transaction), detail, paint("dim", transaction.hash)].join(
      "  ",
    );
  if (event.kind === "control") {
    const { control, reply } = event;
    return [`${paint("dim", `• block ${reply.height}`)}  ${describeControl(control, reply)}`];
  }
  if (event.kind === "replayable") {
    const detail = "is signed with a real key, so it may be valid on the network too";
    return [line(paint("yellow", "! warning"), event.transaction, detail)];
  }
  if (event.kind === "waiting") {
    const detail = `nonce ${event.transaction.nonce} waits for ${event.nextNonce}`;
    return [line(paint("yellow", "… pending"), event.transaction, detail)];
  }
  if (event.kind !== "block") {
    return [
      line(paint("red", `✗ ${event.kind}`), event.transaction, printable(event.error.message)),
    ];
  }
  const { height, transactions, receipts } = event.block;
  return transactions.flatMap((transaction, at) => {
    const mark = receipts[at]!.exitCode === "Success" ? paint("green", "✓") : paint("red", "✗");
    return [
      line(`${mark} block ${height}`, transaction, describeReceipt(receipts[at]!)),
      ...describeLogs(transaction, receipts[at]!, abiOf),
    ];
  });
}
