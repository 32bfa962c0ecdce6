// `structuredClone` costs as much as two calls, so it is kept for what is rare.
import type { Block, BlockReceipt } from "./block.js";
import { copyRange } from "./bytes.js";
import type { Command } from "./command.js";
import type { Outcome } from "./receipt.js";

const copyBytes = (bytes: Uint8Array): Uint8Array => copyRange(bytes, 0, bytes.length);

function copyCommand(command: Command): Command {
  if (command.kind === "Deploy") return { ...command, contract: copyBytes(command.contract) };
  if (command.kind !== "Call" || !command.arguments) return { ...command };
  return { ...command, arguments: command.arguments.map(copyBytes) };
}

function copyOutcome(outcome: Outcome): Outcome {
  return {
    ...outcome,
    returnValue: copyBytes(outcome.returnValue),
    logs: outcome.logs.map((log) => ({ topic: copyBytes(log.topic), value: copyBytes(log.value) })),
  };
}

function copyReceipt(receipt: BlockReceipt): BlockReceipt {
  // A local receipt of an epoch's end also lists the changes of validators.
  if ("validatorChanges" in receipt) return structuredClone(receipt);
  return { ...receipt, outcomes: receipt.outcomes.map(copyOutcome) };
}

/** A block that shares nothing with the given one. */
export function copyBlock({ header, transactions, receipts }: Block): Block {
  const { justify } = header;
  return {
    header: {
      ...header,
      logsBloom: copyBytes(header.logsBloom),
      justify: {
        ...justify,
        phase: { ...justify.phase },
        signatures: justify.signatures.map((it) => it && copyBytes(it)),
      },
    },
    transactions: transactions.map((it) => ({
      ...it,
      commands: it.commands.map(copyCommand),
      signature: copyBytes(it.signature),
    })),
    receipts: receipts.map(copyReceipt),
  };
}
