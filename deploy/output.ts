import { CallError } from "../runtime/contract/call-error.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { printable } from "../runtime/protocol/text.js";
import { diagnose, formatStackFrame } from "../testkit/debug/diagnosis.js";
import { excerptOf } from "../testkit/debug/excerpt.js";
import { paint, shortPath } from "../testkit/style.js";

const MAX_SHOWN_FRAMES = 20;

const MARKS = {
  done: ["green", "✓"],
  failed: ["red", "✗"],
  waiting: ["yellow", "…"],
  skipped: ["dim", "="],
  planned: ["yellow", "+"],
} as const;

export function printLine(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printStep(
  mark: keyof typeof MARKS,
  name: string,
  ...details: (string | undefined)[]
): void {
  const [colour, sign] = MARKS[mark];
  const rest = printable(details.filter(Boolean).join("  "));
  process.stdout.write(`${paint(colour, sign)} ${paint("bold", printable(name))}  ${rest}\n`);
}

const lines = (text: string): string => text.split("\n").map(printable).join("\n");

export function warn(message: string): void {
  process.stderr.write(`${paint("yellow", "warning:", process.stderr)} ${lines(message)}\n`);
}

export function describeError(error: unknown): string {
  if (error instanceof CallError) {
    const stack = diagnose(error.outcome).stack.slice(0, MAX_SHOWN_FRAMES);
    const places = stack.flatMap((frame, at) => {
      const shown = "file" in frame ? { ...frame, file: shortPath(frame.file) } : frame;
      return [`  at ${printable(formatStackFrame(shown))}`, ...(at === 0 ? excerptOf(frame) : [])];
    });
    return [error.message, ...places].join("\n");
  }
  if (error instanceof PchainError) return lines(error.message);
  if (!(error instanceof Error)) return lines(String(error));
  // It is the script's own, so the script's lines matter, and the runner's do not.
  const frames = (error.stack ?? "").split("\n").filter((line) => /^ +at /.test(line));
  const own = frames.filter((frame) => !/node_modules|node:|[/\\]dist[/\\]/.test(frame));
  return lines([error.message, ...own].join("\n"));
}

export function printError(error: unknown): void {
  // A build error is laid out already, and says "error" itself. Vite hands on only a copy of it.
  const isLaidOut = error instanceof Error && "diagnostics" in error;
  const label = isLaidOut ? "" : `${paint("red", "error:", process.stderr)} `;
  process.stderr.write(`${label}${describeError(error)}\n`);
}
