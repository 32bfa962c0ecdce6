import { type Build, writeBuild } from "../../compiler/index.js";
import { printable } from "../../runtime/protocol/text.js";
import { summariseCode } from "../code-summary.js";
import { buildSource } from "../contract-file.js";
import { repeated } from "../flags.js";
import type { Program } from "../program.js";
import { type Report, UsageError } from "../report.js";
import { formatHeading, formatRows, shortPath } from "../../testkit/style.js";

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
  if (!watch) return build(sources, destination);
  const { watchBuild } = await import("../watch.js");
  return watchBuild(sources, () => build(sources, destination));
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
