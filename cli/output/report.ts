// The one place where results and errors become output and an exit status.
import { CommanderError } from "commander";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { paint } from "../../testkit/style.js";

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

/** What a command has to say, in both forms. */
export interface Report {
  /** For `--json`. Bigints are printed as decimal strings, and bytes in base64url. */
  json: object;
  /** Text from users must already be `printable`. */
  text: string;
  failed?: boolean;
}

/** A failure whose facts are fields of the JSON too. */
export class FailureWithFacts extends PchainError {
  constructor(
    message: string,
    readonly facts: object,
  ) {
    super(message);
  }
}

let hasStatus = false;
let isJson = false;
let help = "";

export function useJson(shouldUse: boolean): void {
  isJson = shouldUse;
}

function printJson(json: object): void {
  const text = JSON.stringify(json, function (this: Record<string, unknown>, key, value: unknown) {
    // `value` is what `toJSON` made of it, and a Buffer has one.
    const original = this[key];
    if (original instanceof Uint8Array) return toBase64url(original);
    return typeof value === "bigint" ? value.toString() : value;
  });
  process.stdout.write(`${printable(text)}\n`);
}

export function printReport({ json, text, failed }: Report): void {
  if (isJson) printJson(json);
  else process.stdout.write(`${text}\n`);
  if (failed) process.exitCode = EXIT_FAILED;
}

/** A line of progress. With `--json` it goes to standard error, which leaves the one object alone. */
export function printProgress(line: string): void {
  (isJson ? process.stderr : process.stdout).write(`${line}\n`);
}

/** A line that the next one overwrites, on a terminal only. The empty one clears it. */
export function showStatus(line: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || (!line && !hasStatus)) return;
  process.stderr.write(`\r\x1b[K${line}`);
  hasStatus = line !== "";
}

export function warn(message: string): void {
  showStatus("");
  process.stderr.write(`${paint("yellow", "warning:", process.stderr)} ${lines(message)}\n`);
}

/** A build's warning is laid out already, and says "warning" itself. */
export function printBuildWarning(warning: string): void {
  process.stderr.write(`${lines(warning)}\n`);
}

export function writeHelp(text: string): void {
  if (isJson) help += text;
  else process.stdout.write(text);
}

function lines(message: string): string {
  return message.split("\n").map(printable).join("\n");
}

export function describeError(error: unknown): string {
  if (error instanceof PchainError) return error.message;
  if (error instanceof CommanderError) {
    const problem = error.message.replace(/^error: /, "");
    return error.code === "commander.help" ? "Name one of the commands above." : problem;
  }
  const detail = error instanceof Error ? error.stack : String(error);
  return `This is a fault in pchain-as. Please report it, with the command.\n${detail}`;
}

export function reportError(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) {
    if (isJson)
      printJson({ [error.code === "commander.version" ? "version" : "help"]: help.trim() });
    return;
  }
  const message = describeError(error);
  const isUsage = error instanceof UsageError || error instanceof CommanderError;
  process.exitCode = isUsage ? EXIT_USAGE : EXIT_FAILED;
  const { diagnostics } = Object(error) as { diagnostics?: unknown };
  const facts = error instanceof FailureWithFacts ? error.facts : {};
  if (isJson) printJson({ error: message, diagnostics, ...facts });
  // A build error is laid out already, and says "error" itself.
  else if (diagnostics) process.stderr.write(`${lines(message)}\n`);
  else process.stderr.write(`${paint("red", "error:", process.stderr)} ${lines(message)}\n`);
}
