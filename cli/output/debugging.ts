// What `run`, `call` and `view` add to an outcome: why it failed, what it printed, and its trace.
import type { AbiValue } from "../../runtime/abi/values.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { printable } from "../../runtime/protocol/text.js";
import { WouldFailError } from "../../runtime/rpc/sender.js";
import type { ContractFile } from "../../runtime/workspace/contract-file.js";
import type { Names } from "../../runtime/workspace/network.js";
import { buildOf, codeHash } from "../../testkit/debug/builds.js";
import { diagnose, formatStackFrame, type StackFrame } from "../../testkit/debug/diagnosis.js";
import { excerptOf } from "../../testkit/debug/excerpt.js";
import { outdatedFiles, recallBuilds } from "../../testkit/debug/known-builds.js";
import { canPrint, formatPrint } from "../../testkit/debug/prints.js";
import { formatTrace, traceOf } from "../../testkit/debug/trace.js";
import { type AbiFinder, readLogs, type Target } from "../../testkit/logs.js";
import { type Row, shortPath } from "../../testkit/style.js";
import type { Program } from "../program.js";
import { outcomeReport } from "./outcome.js";
import { type Report, warn } from "./report.js";

const MAX_SHOWN_FRAMES = 20;

export interface TraceFlags {
  trace?: boolean;
}

export function addTraceFlag(command: Program): void {
  command.option("--trace", "show the call tree, with storage by field name, logs and gas");
}

/** The called contract's ABI may have come from `--abi`; the others' are those that `deploy` kept. */
export function abiFinder({ deployments }: Names, called: ContractFile): AbiFinder {
  return (wasm) =>
    codeHash(wasm) === codeHash(called.wasm) ? called.abi : deployments.abiOf(wasm);
}

function isOutdated(frame: StackFrame): boolean {
  return "file" in frame && outdatedFiles.has(frame.file);
}

function stackRows(stack: StackFrame[]): Row[] {
  const rows = stack.slice(0, MAX_SHOWN_FRAMES).flatMap((frame, at): Row[] => {
    const shown = "file" in frame ? { ...frame, file: shortPath(frame.file) } : frame;
    const excerpt = at === 0 && !isOutdated(frame) ? excerptOf(frame) : [];
    return [["at", printable(formatStackFrame(shown))], ...excerpt.map((line): Row => ["", line])];
  });
  if (stack.length > MAX_SHOWN_FRAMES) rows.push(["", `… ${stack.length - MAX_SHOWN_FRAMES} more`]);
  if (stack.some((frame) => !("file" in frame))) {
    rows.push(["note", "To see a contract's own message and lines, build its source here."]);
  } else if (stack.some(isOutdated)) {
    rows.push([
      "note",
      "The source has changed since this code was built, so lines may have moved.",
    ]);
  }
  return rows;
}

/** Like `sending`, but a refusal to send what would fail has the contract's own message and line. */
export async function explainingRefusal<T>(sending: Promise<T>, abiOf: AbiFinder): Promise<T> {
  try {
    return await sending;
  } catch (error) {
    if (!(error instanceof WouldFailError) || !(await recallBuilds(error.outcome, abiOf)))
      throw error;
    const { reason = "", stack } = diagnose(error.outcome);
    const place = stack[0] ? ` at ${formatStackFrame(stack[0])}` : "";
    throw new WouldFailError(error.outcome, printable(`It fails${place}: "${reason}".`));
  }
}

export interface FinishedCall {
  title: string;
  outcome: Outcome;
  value?: AbiValue;
  /** Absent after a deploy that failed. */
  target?: Target;
  abiOf: AbiFinder;
  facts?: Record<string, string | undefined>;
}

/** The call must have had an observer, or only a failure can be replayed. */
export async function explainedReport(
  { title, outcome, value, target, abiOf, facts }: FinishedCall,
  flags: TraceFlags,
): Promise<Report> {
  const codes = await recallBuilds(outcome, abiOf);
  const isDone = target && outcome.exitCode === "Success";
  const anyAbiOf: AbiFinder = (wasm) => abiOf(wasm) ?? buildOf(wasm)?.abi;
  const details = { value, entries: isDone ? readLogs(outcome.logs, target, anyAbiOf) : undefined };
  if (!codes) {
    if (flags.trace) warn("There is no trace: a run of this call here did not match the node's.");
    return outcomeReport(title, outcome, facts, details);
  }
  const isTelling = outcome.exitCode !== "Success" || codes.some((it) => canPrint(buildOf(it)));
  const { reason, stack = [], prints = [] } = isTelling ? diagnose(outcome) : {};
  const rows = [...stackRows(stack), ...prints.map((it): Row => ["console", formatPrint(it)])];
  const report = outcomeReport(title, { ...outcome, error: reason }, facts, {
    ...details,
    notes: rows,
  });
  const trace = flags.trace ? traceOf(outcome) : undefined;
  return {
    ...report,
    json: {
      ...report.json,
      stack: stack.length > 0 ? stack : undefined,
      console: prints.length > 0 ? prints.map(({ text }) => text) : undefined,
      trace,
    },
    text: trace ? `${formatTrace(trace)}\n\n${report.text}` : report.text,
  };
}
