import { existsSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Artifacts } from "../../compiler/artifacts.js";
import { buildContract, type BuildOptions, skipWasmOptimiser } from "../../compiler/build.js";
import { declarationOf } from "../../compiler/declaration/declaration.js";
import { writeBuild } from "../../compiler/index.js";
import { Compilers } from "../../compiler/project/compilers.js";
import { writeImportedDeclarations } from "../../compiler/project/declarations.js";
import { DEFAULT_FOLDER, findContracts, type Found } from "../../compiler/project/find.js";
import { noteSource, removeStale } from "../../compiler/project/outputs.js";
import { entriesOf } from "../../compiler/sources/entry.js";
import { isFile, Seen } from "../../compiler/sources/seen.js";
import { writeFiles } from "../../compiler/write-files.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { rememberBuild } from "../../testkit/debug/known-builds.js";
import { formatHeading, formatRows, shortPath } from "../../testkit/style.js";
import { readAbiFlag } from "../arguments/contract-file.js";
import { repeated } from "../arguments/flags.js";
import { summariseCode } from "../output/code-summary.js";
import { printBuildWarning, printProgress, printReport, type Report } from "../output/report.js";
import { reportError, showStatus, warn } from "../output/report.js";
import type { Program } from "../program.js";

const ABI_SUFFIX = /(?:\.abi)?\.json$/i;

interface Flags {
  source?: string[];
  all?: boolean;
  destination: string;
  declaration?: boolean;
  watch?: boolean;
}

/** A source's build, or an ABI file, which has no code. */
type Input = (Artifacts & { name: string }) | { name: string; abi: Abi };

/** One build of all the sources. */
type Round = BuildOptions & { seen: Seen };

export function define(command: Program): void {
  command
    .description("Compile contracts to <name>.wasm, <name>.abi.json and <name>.client.ts.")
    .argument("[sources...]", "the same as --source")
    .option("--source <dir|file>", "a contract's folder or .ts file; may be repeated", repeated)
    .option("--all", `build every contract in the folders that are named, or in ${DEFAULT_FOLDER}/`)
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
  if (flags.all && sources.length === 0) sources.push(DEFAULT_FOLDER);
  if (sources.length === 0)
    throw new UsageError("Name a contract with --source <dir|file>, or use --all.");
  const abiFile = sources.find(isAbiFile);
  if (abiFile !== undefined && !flags.declaration) {
    throw new UsageError(
      `${abiFile} is not a contract's source. To write a @useContract class from an ABI, add --declaration.`,
    );
  }
  skipWasmOptimiser();
  return (flags.watch ? watchBuild : build)(sources, flags);
}

function isAbiFile(path: string): boolean {
  return ABI_SUFFIX.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

async function load(path: string, { seen, compile }: Round): Promise<Input> {
  [resolve(path), ...entriesOf(resolve(path))].some((file) => seen.look(file));
  if (isAbiFile(path))
    return { name: basename(path).replace(ABI_SUFFIX, ""), abi: readAbiFlag(path)! };
  if (!existsSync(path)) throw new UsageError(`There is no file or folder ${path}.`);
  showStatus(`Building ${printable(path)}…`);
  return buildContract(path, { seen, compile }).finally(() => showStatus(""));
}

function findAll(folders: string[], seen: Seen): Found[] {
  const found = findContracts(folders, seen);
  const absent = folders.find((folder) => !existsSync(folder));
  if (absent === undefined) return found;
  throw new UsageError(
    `There is no folder ${absent}. Name the one that holds the contracts: --all <dir>.`,
  );
}

async function build(
  paths: string[],
  flags: Flags,
  round: Round = { seen: new Seen() },
): Promise<Report> {
  if (!flags.all) return buildEach(paths, flags, round);
  const folders = paths.filter((path) => !isFile(path));
  const found = findAll(folders, round.seen);
  const sources = [...found.map(({ source }) => shortPath(source)), ...paths.filter(isFile)];
  const { json, text } = await buildEach(sources, flags, round);
  for (const { name, source } of found) noteSource(flags.destination, name, source);
  const removed = removeStale(flags.destination, folders, found);
  if (sources.length === 0) {
    throw new PchainError(
      `No class in ${printable(folders.join(" or "))} has @contract. Add one, or name another folder.`,
    );
  }
  const note = `\n\nRemoved ${printable(removed.map(shortPath).join(", "))}.`;
  return { json: { ...json, removed }, text: removed.length > 0 ? text + note : text };
}

async function buildEach(sources: string[], flags: Flags, round: Round): Promise<Report> {
  if (flags.declaration && sources.length > 1) {
    const loadOne = (path: string, seen: Seen): Promise<Input> => load(path, { ...round, seen });
    await writeImportedDeclarations(sources, flags.destination, loadOne, round.seen);
  }
  // Nothing is written until all have compiled, so a failure leaves the last good files together.
  const inputs: Input[] = [];
  for (const path of sources) {
    const next = await load(path, round);
    if ("wasm" in next) {
      rememberBuild(path, next);
      for (const warning of next.warnings) printBuildWarning(warning);
    }
    const twin = inputs.findIndex(({ name }) => name === next.name);
    if (twin >= 0) {
      const file = `${next.name}.${flags.declaration ? "declaration.ts" : "wasm"}`;
      throw new UsageError(
        `${sources[twin]} and ${path} would both write ${file}. Rename one, or build them into different destinations.`,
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

/** Builds now and after every change, until the process is stopped. */
async function watchBuild(paths: string[], flags: Flags): Promise<never> {
  // After a crash of the compiler, the next build gets a new one.
  const compilers = new Compilers();
  for (let isFirst = true; ; isFirst = false) {
    const seen = new Seen();
    try {
      printReport(await build(paths, flags, { seen, compile: compilers.compile }));
      process.exitCode = 0;
    } catch (error) {
      if (isFirst && error instanceof UsageError) {
        compilers.close();
        throw error;
      }
      reportError(error);
    }
    printProgress("\nWatching for changes. Press Ctrl+C to stop.");
    await seen.untilChanged();
  }
}
