import type { Outcome } from "../../runtime/protocol/receipt.js";
import { printable } from "../../runtime/protocol/text.js";
import { NETWORK_ADDRESS } from "../../runtime/state/network-account.js";
import { formatRaw } from "../format.js";
import { formatNumber, paint } from "../style.js";
import { diagnose } from "./diagnosis.js";
import { Legend } from "./legend.js";
import { record, type Span, type Step } from "./recording.js";

const MAX_LINES = 2000;
const MAX_LINE_LENGTH = 300;

export interface TraceNode {
  kind: "command" | "call" | "read" | "write" | "log" | "event" | "transfer" | "return" | "error";
  text: string;
  /** With its children's. The rest of a call's gas is its code: loading it and running it. */
  gas?: number;
  children?: TraceNode[];
}

function describeStep(step: Step, legend: Legend): string {
  if (step.kind === "log") return `${formatRaw(step.log.topic)} → ${formatRaw(step.log.value)}`;
  if (step.kind === "transfer") {
    const { amount, from, to } = step;
    return `${formatNumber(amount)} grays from ${legend.account(from)} to ${legend.account(to)}`;
  }
  const fields = legend.fieldsOf(step.address);
  const [name, value] = [fields.name(step.key), fields.value(step.key, step.value)];
  if (step.kind === "read") return `${name} = ${value}`;
  return `${name} = ${value} (was ${fields.value(step.key, step.old)})`;
}

/** The call tree of the transaction or view of `outcome`. Its gas is the receipt's. */
export function traceOf(
  outcome: Outcome,
  commands = record(outcome),
  legend = new Legend(commands),
): TraceNode[] {
  let reason = outcome.exitCode === "Failed" ? diagnose(outcome).reason : undefined;

  const toNode = (span: Span, isCommand: boolean): TraceNode => {
    const { command, actor, gas, error, returnValue } = span;
    const children = span.children.map((child): TraceNode => {
      if (child.kind === "span") return toNode(child, false);
      const event = child.kind === "log" && legend.event(child.address, child.log);
      if (event) return { kind: "event", text: event, gas: child.gas };
      return { kind: child.kind, text: describeStep(child, legend), gas: child.gas };
    });
    if (error !== undefined) {
      // The innermost call comes first, and is the one that the reason is about.
      children.push({ kind: "error", text: printable(reason ?? error) });
      reason = "The inner call failed.";
    } else if (returnValue?.length && command.kind === "Call") {
      children.push({ kind: "return", text: legend.result(command, returnValue) });
    }
    const sender = isCommand && actor !== NETWORK_ADDRESS ? `${legend.account(actor)} → ` : "";
    const text = sender + legend.command(command);
    return { kind: isCommand ? "command" : "call", text, gas, children };
  };
  return commands.map((command) => toNode(command, true));
}

/** Gas comes first on a line, where it lines up however long the rest is. */
export function formatTrace(commands: TraceNode[]): string {
  const rows: [gas: string, text: string][] = [];
  const visit = (
    { kind, text, gas, children = [] }: TraceNode,
    own: string,
    rest: string,
  ): void => {
    const short = text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
    const isSpan = kind === "command" || kind === "call";
    const label = paint(kind === "error" ? "red" : kind === "write" ? "yellow" : "dim", kind);
    const line = paint("dim", own) + (isSpan ? paint("bold", short) : `${label} ${short}`);
    rows.push([gas === undefined ? "" : formatNumber(gas), line]);
    children.forEach((child, at) => {
      const isLast = at === children.length - 1;
      visit(child, rest + (isLast ? "└─ " : "├─ "), rest + (isLast ? "   " : "│  "));
    });
  };
  for (const command of commands) visit(command, "", "");
  if (rows.length > MAX_LINES) {
    const cut = rows.length - MAX_LINES;
    rows.splice(MAX_LINES / 2, cut, ["", `… ${formatNumber(cut)} more lines`]);
  }
  const width = Math.max(...rows.map(([gas]) => gas.length));
  return rows.map(([gas, line]) => `${paint("dim", gas.padStart(width))}  ${line}`).join("\n");
}
