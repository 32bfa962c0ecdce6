import type { AbiValue } from "../runtime/abi/values.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { printable } from "../runtime/protocol/text.js";
import { formatBytes, formatValue } from "./format.js";
import { type Entry, entryRow } from "./logs.js";
import { formatHeading, formatNumber, formatRows, type Row } from "./style.js";

/** The width of "address", so that outcomes printed one after another line up. */
const LABEL_WIDTH = 7;

export interface OutcomeDetails {
  /** The decoded result. Without it, returned bytes are shown as they are. */
  value?: AbiValue;
  /** The logs, decoded. Without it, they are shown as they are. */
  entries?: Entry[];
  /** More to show, below the result or error. */
  notes?: readonly Row[];
  /** More to show, below the gas. */
  rows?: readonly Row[];
}

/** A heading, and under it the result, logs and gas. `title` must be printable. */
export function formatOutcome(
  title: string,
  { exitCode, error, returnValue, logs, gasUsed }: Outcome,
  { value, entries, notes = [], rows: extra = [] }: OutcomeDetails = {},
): string {
  const isSuccess = exitCode === "Success";
  const rows: Row[] = [];
  if (!isSuccess) rows.push(["error", printable(error ? `${exitCode}: ${error}` : exitCode)]);
  else if (value !== undefined) rows.push(["result", formatValue(value)]);
  else if (returnValue.length > 0) rows.push(["result", formatBytes(returnValue)]);
  rows.push(...notes);
  const shown = entries ?? logs.map((log): Entry => ({ log, origin: "unknown" }));
  for (const entry of shown) rows.push(entryRow(entry));
  rows.push(["gas", formatNumber(gasUsed)], ...extra);
  return `${formatHeading(title, isSuccess)}\n${formatRows(rows, LABEL_WIDTH)}`;
}
