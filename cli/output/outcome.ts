// How the outcome of a command is shown, to people and as JSON.
import type { Abi } from "../../runtime/abi/abi.js";
import { type AbiValue, decodeResult, toJson } from "../../runtime/abi/values.js";
import { DecodeError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { printable } from "../../runtime/protocol/text.js";
import { formatOutcome } from "../../testkit/outcome.js";
import type { Row } from "../../testkit/style.js";
import { type Report, warn } from "./report.js";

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
