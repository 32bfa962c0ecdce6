import * as c from "./codec.js";
import { type CommandKind, returnsAmount } from "./command.js";
import type { Hash } from "./hash.js";

/** Only V2 lists the commands after a failed one, as "NotExecuted". */
export type ExitCode = "Success" | "Failed" | "GasExhausted" | "NotExecuted";

export interface Log {
  topic: Uint8Array;
  value: Uint8Array;
}

/** What one command did. */
export interface Outcome {
  exitCode: ExitCode;
  /** The command's own gas, without the transaction's inclusion cost. */
  gasUsed: bigint;
  /** What a contract returned, or as a u64 the amount withdrawn, staked or unstaked. */
  returnValue: Uint8Array;
  logs: Log[];
  /** Why it failed. The network's receipts do not say, so only a local chain knows. */
  error?: string;
  /** Of the transaction that was sent. A view and a simulation have none. */
  readonly hash?: Hash;
}

/** The hash is not enumerable, so the same result in two transactions gives equal outcomes. */
export function withHash<O extends Outcome>(outcome: O, hash: Hash): O & { hash: Hash } {
  return Object.defineProperty(outcome, "hash", { value: hash }) as O & { hash: Hash };
}

/** V1 has no total and ends at the first failed command. */
export type ReceiptV1 = Outcome[];

export type OutcomeV2 = Outcome & { kind: CommandKind };

export interface ReceiptV2 {
  /** The whole transaction's gas, inclusion cost and all. */
  gasUsed: bigint;
  exitCode: ExitCode;
  outcomes: OutcomeV2[];
}

export const logCodec = c.struct<Log>({ topic: c.bytes, value: c.bytes });
const logs = c.array(logCodec);

const EXIT_CODES = ["Success", "Failed", "GasExhausted"] as const;
const exitCodeV1 = c.oneOf<ExitCode>("a V1 exit code", EXIT_CODES);
const exitCodeV2 = c.oneOf<ExitCode>("an exit code", [...EXIT_CODES, "NotExecuted"]);

export const outcomeV1Codec: c.Codec<Outcome> = c.struct<Omit<Outcome, "error" | "hash">>({
  exitCode: exitCodeV1,
  gasUsed: c.u64,
  returnValue: c.bytes,
  logs,
});

export const receiptV1Codec: c.Codec<ReceiptV1> = c.array(outcomeV1Codec);

// Call and Deploy are the other way round than in a command.
const receiptKind = c.oneOf<CommandKind>("a command receipt", [
  "Transfer",
  "Call",
  "Deploy",
  "CreatePool",
  "SetPoolSettings",
  "DeletePool",
  "CreateDeposit",
  "SetDepositSettings",
  "TopUpDeposit",
  "WithdrawDeposit",
  "StakeDeposit",
  "UnstakeDeposit",
  "NextEpoch",
]);

const amount = c.fixedBytes(8);

export const outcomeV2Codec: c.Codec<OutcomeV2> = {
  read(reader) {
    const outcome: OutcomeV2 = {
      kind: receiptKind.read(reader),
      exitCode: exitCodeV2.read(reader),
      gasUsed: reader.u64(),
      returnValue: new Uint8Array(),
      logs: [],
    };
    if (outcome.kind === "Call") {
      outcome.returnValue = reader.bytes();
      outcome.logs = logs.read(reader);
    } else if (returnsAmount(outcome.kind)) {
      const moved = amount.read(reader);
      // The wire pads a failed command with an amount of zero. As in V1, it returned nothing.
      if (outcome.exitCode === "Success" || moved.some(Boolean)) outcome.returnValue = moved;
    }
    return outcome;
  },
  write(writer, outcome) {
    const { kind, returnValue } = outcome;
    receiptKind.write(writer, kind);
    exitCodeV2.write(writer, outcome.exitCode);
    writer.u64(outcome.gasUsed);
    if (kind === "Call") {
      c.bytes.write(writer, returnValue);
      logs.write(writer, outcome.logs);
    } else if (returnsAmount(kind)) {
      amount.write(writer, returnValue.length > 0 ? returnValue : new Uint8Array(8));
    }
  },
};

export const receiptV2Codec = c.struct<ReceiptV2>({
  gasUsed: c.u64,
  exitCode: exitCodeV2,
  outcomes: c.array(outcomeV2Codec),
});
