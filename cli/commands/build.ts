import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { declarationOf } from "../../compiler/declaration/declaration.js";
import { type Build, writeBuild } from "../../compiler/index.js";
import { findEntry } from "../../compiler/sources/entry.js";
import { writeFiles } from "../../compiler/write-files.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { formatHeading, formatRows, shortPath } from "../../testkit/style.js";
import { currentInputs } from "../../testkit/vitest/watch.js";
import { buildSource, readAbiFlag } from "../arguments/contract-file.js";
import { repeated } from "../arguments/flags.js";
import { summariseCode } from "../output/code-summary.js";
import { printProgress, printReport, type Report, reportError, warn } from "../output/report.js";
import type { Program } from "../program.js";

const POLL_MS = 200;
const MAX_DEPTH = 6;
const ABI_SUFFIX = /(?:\.abi)?\.json$/i;

interface Flags {
  source?: string[];
  destination: string;
  declaration?: boolean;
  watch?: boolean;
}

/** A source's build, or an ABI file, which has no code. */
type Input = Build | { name: string; abi: Abi };

export function define(command: Program): void {
  command
    .description("Compile contracts to <name>.wasm, <name>.abi.json and <name>.client.ts.")
    .argument("[sources...]", "the same as --source")
    .option("--source <dir|file>", "a contract's folder or .ts file; may be repeated", repeated)
    .option("--destination <dir>", "where the files go", ".")
    .option(
      "--declaration",
      "also write <name>.declaration.ts, by which contracts call it; a source may then be an .abi.json",
    )
    .option("--watch", "build again whenever a source changes")
    .handle(run);
}

async function run(flags: Flags, more: string[]): Promise<Report> {
  const sources = [...(flags.source ?? []), ...more];
  if (sources.length === 0) throw new UsageError("Name a contract with --source <dir|file>.");
  const abiFile = sources.find(isAbiFile);
  if (abiFile !== undefined && !flags.declaration) {
    throw new UsageError(
      `${abiFile} is not a contract's source. To write a @useContract class from an ABI, add --declaration.`,
    );
  }
  return (flags.watch ? watchBuild : build)(sources, flags);
}

function isAbiFile(path: string): boolean {
  return ABI_SUFFIX.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

async function load(path: string): Promise<Input> {
  if (!isAbiFile(path)) return buildSource(path);
  return { name: basename(path).replace(ABI_SUFFIX, ""), abi: readAbiFlag(path)! };
}

async function build(sources: string[], flags: Flags): Promise<Report> {
  // Nothing is written until all have compiled, so a failure leaves the last good files together.
  const inputs: Input[] = [];
  for (const path of sources) {
    const next = await load(path);
    const twin = inputs.findIndex(({ name }) => name === next.name);
    if (twin >= 0) {
      const file = `${next.name}.${flags.declaration ? "declaration.ts" : "wasm"}`;
      throw new UsageError(
        `${sources[twin]} and ${path} would both write ${file}. Build them into different destinations.`,
      );
    }
    inputs.push(next);
  }
  const reports = inputs.map((input) => write(input, flags));
  return {
    json: { contracts: reports.map(({ json }) => json) },
    text: reports.map(({ text }) => text).join("\n\n"),
  };
}

function write(input: Input, { destination, declaration }: Flags): Report {
  const { name } = input;
  const files = "wasm" in input ? writeBuild(input, destination) : [];
  if (declaration) {
    const { source, warnings } = declarationOf(input.abi);
    for (const warning of warnings) warn(warning);
    files.push(...writeFiles({ [`${name}.declaration.ts`]: source }, destination));
  }
  const { json, rows } = "wasm" in input ? summariseCode(input.wasm) : { json: {}, rows: [] };
  const table = formatRows([...rows, ["wrote", printable(files.map(shortPath).join(", "))]]);
  return { json: { name, ...json, files }, text: `${formatHeading(printable(name))}\n${table}` };
}

function sourcesUnder(folder: string, depth = 0): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return /(?<!\.client|\.test)\.ts$/.test(path) ? [path] : [];
    const isOwn = entry.name !== "node_modules" && !entry.name.startsWith(".");
    return isOwn && depth < MAX_DEPTH ? sourcesUnder(path, depth + 1) : [];
  });
}

/** A build that failed does not say what it read, so this is a guess at it. */
function filesNear(source: string): string[] {
  if (isAbiFile(source)) return [source];
  try {
    return sourcesUnder(dirname(findEntry(source).file));
  } catch {
    return [];
  }
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/**
 * Builds now and after every change, until the process is stopped. It polls: a build has few files,
 * and editors that save by renaming, network drives and files that do not exist yet all defeat the
 * system's notifications.
 */
async function watchBuild(sources: string[], flags: Flags): Promise<never> {
  const files = new Set<string>();
  for (let isFirst = true; ; isFirst = false) {
    let unbuilt = sources;
    const look = (): Map<string, string> => {
      for (const path of unbuilt.flatMap(filesNear)) files.add(path);
      return new Map([...files].map((path) => [path, stampOf(path)]));
    };
    // Taken before the build, so that a save during it is not missed.
    const stamps = look();
    try {
      printReport(await build(sources, flags));
      process.exitCode = 0;
    } catch (error) {
      if (isFirst && error instanceof UsageError) throw error;
      reportError(error);
      const { diagnostics = [] } = error as { diagnostics?: { file: string }[] };
      for (const { file } of diagnostics) files.add(file);
    }
    unbuilt = sources.filter((source) => {
      const inputs = currentInputs(source);
      for (const path of inputs ?? []) files.add(path);
      return !inputs;
    });
    for (const path of files) if (!stamps.has(path)) stamps.set(path, stampOf(path));
    printProgress("\nWatching for changes. Press Ctrl+C to stop.");
    while ([...look()].every(([path, stamp]) => stamps.get(path) === stamp)) await sleep(POLL_MS);
  }
}
