import { PchainError } from "../runtime/protocol/errors.js";
import { printable } from "../runtime/protocol/text.js";

/** One problem in a contract's source. Lines and columns start at 1. */
export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  message: string;
  /** The text of the line. */
  excerpt: string;
  /** How many of its characters the problem covers. */
  length: number;
}

const MAX_SHOWN = 20;
const MAX_EXCERPT = 200;

/** A contract that does not build. The message shows each problem in its line of source. */
export class BuildError extends PchainError {
  constructor(readonly diagnostics: Diagnostic[]) {
    const shown = diagnostics.slice(0, MAX_SHOWN).map((one) => formatDiagnostic(one, "error"));
    if (diagnostics.length > MAX_SHOWN) shown.push(`… and ${diagnostics.length - MAX_SHOWN} more.`);
    super(shown.join("\n\n"));
  }
}

export function formatDiagnostic(diagnostic: Diagnostic, severity: "error" | "warning"): string {
  const { file, line, column, message, excerpt, length } = diagnostic;
  const heading = printable(`${file}:${line}:${column}: ${severity}: ${message}`);
  if (excerpt.length > MAX_EXCERPT) return heading;
  const show = (text: string): string => printable(text.replaceAll("\t", "  "));
  const indent = " ".repeat(show(excerpt.slice(0, column - 1)).length);
  const gutter = " ".repeat(String(line).length);
  const marker = "^".repeat(Math.max(1, length));
  return `${heading}\n  ${line} | ${show(excerpt)}\n  ${gutter} | ${indent}${marker}`;
}

/** What to tell the user of an exception in the compiler. */
export function describeCrash(error: unknown): string {
  return error instanceof RangeError
    ? "Expressions or types nest too deeply here, or without end. Split the longest ones."
    : `The compiler cannot handle this, and crashed (${String(error)}). Write it another way, and please report it with the source.`;
}

/** An error of a build, as it passes between processes. */
export interface Failure {
  message: string;
  diagnostics?: Diagnostic[];
}

export function toFailure(error: unknown): Failure {
  if (error instanceof BuildError)
    return { message: error.message, diagnostics: error.diagnostics };
  if (error instanceof PchainError) return { message: error.message };
  return { message: (error as Error).stack ?? String(error) };
}

export function fromFailure({ message, diagnostics }: Failure): PchainError {
  return diagnostics ? new BuildError(diagnostics) : new PchainError(message);
}
