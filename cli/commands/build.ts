import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Build, writeBuild } from "../../compiler/index.js";
import { findEntry } from "../../compiler/sources/entry.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { formatHeading, formatRows, shortPath } from "../../testkit/style.js";
import { currentInputs } from "../../testkit/vitest/watch.js";
import { buildSource } from "../arguments/contract-file.js";
import { repeated } from "../arguments/flags.js";
import { summariseCode } from "../output/code-summary.js";
import { printProgress, printReport, type Report, reportError } from "../output/report.js";
import type { Program } from "../program.js";

const POLL_MS = 200;
const MAX_DEPTH = 6;

interface Flags {
  source?: string[];
  destination: string;
  watch?: boolean;
}

export function define(command: Program): void {
  command
    .description("Compile contracts to <name>.wasm, <name>.abi.json and <name>.client.ts.")
    .argument("[sources...]", "the same as --source")
    .option("--source <dir|file>", "a contract's folder or .ts file; may be repeated", repeated)
    .option("--destination <dir>", "where the files go", ".")
    .option("--watch", "build again whenever a source changes")
    .handle(run);
}

function describeBuild({ name, wasm }: Build, files: string[]): Report {
  const { json, rows } = summariseCode(wasm);
  const table = formatRows([...rows, ["wrote", printable(files.map(shortPath).join(", "))]]);
  return { json: { name, ...json, files }, text: `${formatHeading(printable(name))}\n${table}` };
}

async function run({ source = [], destination, watch }: Flags, more: string[]): Promise<Report> {
  const sources = [...source, ...more];
  if (sources.length === 0) throw new UsageError("Name a contract with --source <dir|file>.");
  return (watch ? watchBuild : build)(sources, destination);
}

async function build(sources: string[], destination: string): Promise<Report> {
  // Nothing is written until all have compiled, so a failure leaves the last good files together.
  const builds: Build[] = [];
  for (const path of sources) {
    const next = await buildSource(path);
    const twin = builds.findIndex(({ name }) => name === next.name);
    if (twin >= 0) {
      throw new UsageError(
        `${sources[twin]} and ${path} would both write ${next.name}.wasm. Build them into different destinations.`,
      );
    }
    builds.push(next);
  }
  const reports = builds.map((each) => describeBuild(each, writeBuild(each, destination)));
  return {
    json: { contracts: reports.map(({ json }) => json) },
    text: reports.map(({ text }) => text).join("\n\n"),
  };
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
async function watchBuild(sources: string[], destination: string): Promise<never> {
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
      printReport(await build(sources, destination));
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
