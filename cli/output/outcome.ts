// How the outcome of a command is shown, to people and as JSON.
import type { Abi } from "../../runtime/abi/abi.js";
import { type AbiValue, decodeResult, toJson } from "../../runtime/abi/values.js";
import type { BlockReceipt } from "../../runtime/protocol/block.js";
import { DecodeError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { printable } from "../../runtime/protocol/text.js";
import type { Entry } from "../../testkit/logs.js";
import { formatOutcome, type OutcomeDetails } from "../../testkit/outcome.js";
import type { Row } from "../../testkit/style.js";
import { eventsJson } from "./events.js";
import { type Report, warn } from "./report.js";

export function outcomeJson(outcome: Outcome, value?: AbiValue, entries?: Entry[]): object {
  return {
    exit_code: outcome.exitCode,
    gas_used: outcome.gasUsed,
    return_value: outcome.returnValue,
    logs: outcome.logs,
    ...eventsJson(entries),
    value: value === undefined ? undefined : toJson(value),
    error: outcome.error,
  };
}

export function receiptJson({ outcomes }: BlockReceipt, entries: Entry[][] = []): object[] {
  return outcomes.map((outcome, at) => outcomeJson(outcome, undefined, entries[at]));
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
  facts: Record<string, string | undefined> = {},
  details: Omit<OutcomeDetails, "rows"> = {},
): Report {
  const rows = Object.entries(facts).flatMap(([label, text]): Row[] =>
    text === undefined ? [] : [[label, printable(text)]],
  );
  return {
    json: { ...outcomeJson(outcome, details.value, details.entries), ...facts },
    text: formatOutcome(title, outcome, { ...details, rows }),
    failed: outcome.exitCode !== "Success",
  };
}
