// How the outcome of a command is shown, to people and as JSON.
import { type AbiValue, decodeResult, toJson } from "../runtime/abi/values.js";
import type { Abi } from "../runtime/abi/abi.js";
import { DecodeError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { printable } from "../runtime/protocol/text.js";
import { formatBytes, formatLogPart, formatValue } from "../testkit/format.js";
import { type Report, warn } from "./report.js";
import { formatHeading, formatNumber, formatRows, paint, type Row } from "../testkit/style.js";

/** The width of "address", so that outcomes printed one after another line up. */
const LABEL_WIDTH = 7;

export interface OutcomeDetails {
  /** The decoded result. Without it, returned bytes are shown as they are. */
  value?: AbiValue;
  /** More to show, below the result or error. */
  notes?: readonly Row[];
  /** More to show, below the gas. */
  rows?: readonly Row[];
}

/** A heading, and under it the result, logs and gas. `title` must be printable. */
export function formatOutcome(
  title: string,
  { exitCode, error, returnValue, logs, gasUsed }: Outcome,
  { value, notes = [], rows: extra = [] }: OutcomeDetails = {},
): string {
  const isSuccess = exitCode === "Success";
  const rows: Row[] = [];
  if (!isSuccess) rows.push(["error", printable(error ? `${exitCode}: ${error}` : exitCode)]);
  else if (value !== undefined) rows.push(["result", formatValue(value)]);
  else if (returnValue.length > 0) rows.push(["result", formatBytes(returnValue)]);
  rows.push(...notes);
  for (const log of logs) {
    const line = `${formatLogPart(log.topic)} ${paint("dim", "→")} ${formatLogPart(log.value)}`;
    rows.push(["log", line]);
  }
  rows.push(["gas", formatNumber(gasUsed)], ...extra);
  return `${formatHeading(title, isSuccess)}\n${formatRows(rows, LABEL_WIDTH)}`;
}

export function outcomeJson(outcome: Outcome, value?: AbiValue): object {
  return {
    exit_code: outcome.exitCode,
    gas_used: outcome.gasUsed,
    return_value: outcome.returnValue,
    logs: outcome.logs,
    value: value === undefined ? undefined : toJson(value),
    error: outcome.error,
  };
}

/** What a call returned, if it succeeded and the ABI can tell. */
export function resultOf(outcome: Outcome, method: string, abi?: Abi): AbiValue | undefined {
  if (!abi || outcome.exitCode !== "Success") return undefined;
  try {
    return decodeResult(abi, method, outcome.returnValue);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    // The call has happened, so it must still be reported.
    warn(`The result does not have the type that the ABI gives. ${error.message}`);
    return undefined;
  }
}

/** Each of `facts` is both a row and a field of the JSON. */
export function outcomeReport(
  title: string,
  outcome: Outcome,
  value?: AbiValue,
  facts: Record<string, string | undefined> = {},
  notes: readonly Row[] = [],
): Report {
  const rows = Object.entries(facts).flatMap(([label, text]): Row[] =>
    text === undefined ? [] : [[label, printable(text)]],
  );
  return {
    json: { ...outcomeJson(outcome, value), ...facts },
    text: formatOutcome(title, outcome, { value, notes, rows }),
    failed: outcome.exitCode !== "Success",
  };
}
