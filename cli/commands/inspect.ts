import { formatSignature, formatType } from "../../runtime/abi/abi.js";
import type { Abi } from "../../runtime/abi/abi.js";
import { printable } from "../../runtime/protocol/text.js";
import { buildOf } from "../../testkit/debug/builds.js";
import { formatLayout } from "../../testkit/debug/field-names.js";
import { recallBuild } from "../../testkit/debug/known-builds.js";
import { type CodeSize, codeSizeOf, type Part } from "../../testkit/profile/code-size.js";
import { largest } from "../../testkit/profile/largest.js";
import { formatHeading, formatNumber, formatPercent } from "../../testkit/style.js";
import { formatRows, formatTable, paint, type Row } from "../../testkit/style.js";
import { addNetworkFlags, type NetworkFlags } from "../arguments/network.js";
import { loadTarget } from "../arguments/target.js";
import { summariseCode } from "../output/code-summary.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = NetworkFlags & { abi?: string; all?: boolean };

const MAX_PARTS = 12;
const MAX_NAME_LENGTH = 72;

export function define(command: Program): void {
  command
    .description("Show a contract's methods, its events, its storage keys and where its bytes go.")
    .argument("<source|wasm|address|name>", "the contract")
    .option("--abi <file>", "the contract's ABI, if it was built elsewhere")
    .option("--all", "list every function, not only the largest");
  addNetworkFlags(command);
  command.handle(inspect);
}

function section(heading: string, body: string): string {
  return `${paint("bold", heading)}\n${body}`;
}

function describeAbi({ methods, storage, init, events = [] }: Abi): string[] {
  const fields = storage.map(({ name, key, layout }) => [
    "value" in layout ? key : `${key}…`,
    printable(name),
    formatLayout(layout),
  ]);
  const table = formatTable([["key", "field", "type"], ...fields], 3);
  const rows = methods.map((method): Row => [
    method.name === init ? "@init" : `@${method.kind}`,
    formatSignature(method) + (method.nonPayable ? paint("dim", "  @nonPayable") : ""),
  ]);
  const eventLines = events.map(({ name, fields: parts }) => {
    const list = parts.map((part) => `${part.name}: ${formatType(part.type)}`);
    return printable(`  ${name}(${list.join(", ")})`);
  });
  return [
    section("Methods", formatRows(rows)),
    ...(events.length > 0 ? [section("Events", eventLines.join("\n"))] : []),
    section("Storage", fields.length > 0 ? table : "  No fields."),
  ];
}

function describeSize({ functions, rest, unoptimised }: CodeSize, limit: number): string[] {
  const total = (parts: Part[]): number => parts.reduce((sum, { bytes }) => sum + bytes, 0);

  const table = (parts: Part[]): string => {
    const rows = parts.map(({ name, bytes }) => [
      printable(name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name),
      formatNumber(bytes),
      formatPercent(bytes, total(parts)),
    ]);
    return formatTable([["part", "bytes", "share"], ...rows]);
  };
  const others = rest.map((part) => ({ ...part, name: `(${part.name})` }));
  const deployed = section(
    "Deployed bytes",
    table([...largest(functions, "bytes", limit), ...others]),
  );
  if (!unoptimised) return [deployed];
  const note = [
    "  A deployed function includes what the optimiser merged into it. The second table is the",
    "  debug build's code, messages and all: read it for proportions, not for sizes.",
  ];
  // The user's own functions are often the smaller, but are what the user can change.
  const [own, supplied] = [false, true].map((wanted) =>
    largest(
      unoptimised.filter(({ name }) => name.startsWith("(") === wanted),
      "bytes",
      limit,
    ),
  );
  const before = section("Before optimising", table([...own!, ...supplied!]));
  return [deployed, before, paint("dim", note.join("\n"))];
}

async function inspect(flags: Flags, word: string): Promise<Report> {
  const { name, wasm, abi: given } = await loadTarget(word, flags);
  await recallBuild(wasm, given);
  const build = buildOf(wasm);
  const abi = given ?? build?.abi;
  const size = codeSizeOf(wasm, build);
  const summary = summariseCode(wasm);
  const { methods, init, events, storage } = abi ?? {};
  const json = { name, ...summary.json, methods, init, events, storage, bytes: size };
  const sections = [
    `${formatHeading(printable(name))}\n${formatRows(summary.rows)}`,
    ...(abi ? describeAbi(abi) : ["Its methods and storage are unknown. Name its ABI with --abi."]),
    ...describeSize(size, flags.all ? Infinity : MAX_PARTS),
  ];
  return { json, text: sections.join("\n\n") };
}
