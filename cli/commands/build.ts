import { relative } from "node:path";
import type { Build } from "../../compiler/index.js";
import { callBaseGas, deployGas } from "../../runtime/execution/gas.js";
import { printable } from "../../runtime/protocol/text.js";
import { buildSource, wasmHash } from "../contract-file.js";
import { repeated } from "../flags.js";
import type { Program } from "../program.js";
import { type Report, UsageError } from "../report.js";
import { formatHeading, formatNumber, formatRows } from "../style.js";

interface Flags {
  source?: string[];
  destination: string;
}

export function define(command: Program): void {
  command
    .description("Compile contracts to <name>.wasm and <name>.abi.json.")
    .argument("[sources...]", "the same as --source")
    .option("--source <dir|file>", "a contract's folder or .ts file; may be repeated", repeated)
    .option("--destination <dir>", "where the files go", ".")
    .handle(build);
}

function describeBuild({ name, wasm }: Build, files: string[]): Report {
  const json = {
    name,
    size: wasm.length,
    hash: wasmHash(wasm),
    deploy_gas: deployGas(wasm.length),
    call_base_gas: callBaseGas(wasm.length),
    files,
  };
  const shortest = (file: string): string =>
    relative(".", file).length < file.length ? relative(".", file) : file;
  const rows = formatRows([
    ["size", `${formatNumber(json.size)} bytes`],
    ["sha256", json.hash],
    ["deploy", `${formatNumber(json.deploy_gas)} gas`],
    ["per call", `${formatNumber(json.call_base_gas)} gas to load the code`],
    ["wrote", printable(files.map(shortest).join(", "))],
  ]);
  return { json, text: `${formatHeading(printable(name))}\n${rows}` };
}

async function build({ source = [], destination }: Flags, more: string[]): Promise<Report> {
  const sources = [...source, ...more];
  if (sources.length === 0) throw new UsageError("Name a contract with --source <dir|file>.");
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
  const { writeBuild } = await import("../../compiler/index.js");
  const reports = builds.map((each) => describeBuild(each, writeBuild(each, destination)));
  return {
    json: { contracts: reports.map(({ json }) => json) },
    text: reports.map(({ text }) => text).join("\n\n"),
  };
}
