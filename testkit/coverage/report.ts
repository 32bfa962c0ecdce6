import { relative, sep } from "node:path";
import { printable } from "../../runtime/protocol/text.js";
import { formatPercent, formatTable, paint } from "../style.js";
import type { Counts } from "./counter.js";

type Tally = Map<string, { line: number; hits: number }>;

export interface FileCoverage {
  /** From the project's root. */
  path: string;
  lines: Tally;
  /** By `line,block,arm`, as lcov has them. */
  branches: Tally;
  functions: Tally;
}

const KINDS = ["lines", "branches", "functions"] as const;

function add(tally: Tally, key: string, line: number, hits: number): void {
  tally.set(key, { line, hits: hits + (tally.get(key)?.hits ?? 0) });
}

/** Adds up the counts of all workers, and of all contracts that share a file. */
export function mergeCoverage(all: Counts[], root: string): FileCoverage[] {
  const merged = new Map<string, FileCoverage>();
  for (const { files, hits } of all) {
    for (const [absolute, { statements, branches, functions }] of Object.entries(files)) {
      const path = relative(root, absolute).split(sep).join("/");
      let file = merged.get(path);
      file ??= { path, lines: new Map(), branches: new Map(), functions: new Map() };
      merged.set(path, file);
      // A line is run as often as its first statement.
      const firsts = new Map(statements.toReversed().map(({ line, probe }) => [line, probe]));
      for (const [line, probe] of firsts) add(file.lines, String(line), line, hits[probe]!);
      const blocks = new Map<number, number>();
      for (const { line, arms } of branches) {
        const block = blocks.get(line) ?? 0;
        blocks.set(line, block + 1);
        arms.forEach((probe, arm) =>
          add(file.branches, `${line},${block},${arm}`, line, hits[probe]!),
        );
      }
      const names = new Set<string>();
      for (const { name, line, probe } of functions) {
        // A getter and its setter have one name, and lcov needs two.
        add(file.functions, names.has(name) ? `${name}:${line}` : name, line, hits[probe]!);
        names.add(name);
      }
    }
  }
  const files = [...merged.values()].filter(({ lines }) => lines.size > 0);
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

const byLine = (tally: Tally): [string, { line: number; hits: number }][] =>
  [...tally].sort(([, a], [, b]) => a.line - b.line);
const countHit = (tally: Tally): number => [...tally.values()].filter(({ hits }) => hits).length;

export function formatLcov(files: FileCoverage[]): string {
  const records = files.flatMap(({ path, lines, branches, functions }) => [
    "TN:",
    `SF:${printable(path)}`,
    ...byLine(functions).map(([name, { line }]) => `FN:${line},${name}`),
    ...byLine(functions).map(([name, { hits }]) => `FNDA:${hits},${name}`),
    `FNF:${functions.size}`,
    `FNH:${countHit(functions)}`,
    ...byLine(branches).map(([key, { hits }]) => `BRDA:${key},${hits}`),
    `BRF:${branches.size}`,
    `BRH:${countHit(branches)}`,
    ...byLine(lines).map(([line, { hits }]) => `DA:${line},${hits}`),
    `LF:${lines.size}`,
    `LH:${countHit(lines)}`,
    "end_of_record",
  ]);
  return records.map((record) => `${record}\n`).join("");
}

const MAX_MISSED = 8;

/** The lines that were not run, or not run every way. Neighbours are joined into a range. */
function missedLines({ lines, branches }: FileCoverage): string {
  const all = [...lines.values(), ...branches.values()];
  const missed = new Set(all.filter(({ hits }) => !hits).map(({ line }) => line));
  const ranges: number[][] = [[]];
  for (const line of [...new Set(all.map((it) => it.line))].sort((a, b) => a - b)) {
    if (missed.has(line)) ranges.at(-1)!.push(line);
    else ranges.push([]);
  }
  const shown = ranges
    .filter((range) => range.length > 0)
    .map((range) => (range.length > 1 ? `${range[0]}-${range.at(-1)}` : String(range[0])));
  return [...shown.slice(0, MAX_MISSED), ...(shown.length > MAX_MISSED ? ["…"] : [])].join(", ");
}

export function formatCoverage(files: FileCoverage[]): string {
  const row = (name: string, some: FileCoverage[]): string[] => [
    printable(name),
    ...KINDS.map((kind) => {
      const hit = some.reduce((sum, file) => sum + countHit(file[kind]), 0);
      const found = some.reduce((sum, file) => sum + file[kind].size, 0);
      return found === 0 ? "-" : `${hit}/${found} ${formatPercent(hit, found).padStart(6)}`;
    }),
  ];
  const rows = [["file", ...KINDS], ...files.map((it) => row(it.path, [it])), row("all", files)];
  const missed = [paint("dim", "missed at"), ...files.map(missedLines)];
  const lines = formatTable(rows).split("\n");
  const table = lines.map((line, at) => `${line}  ${missed[at] ?? ""}`.trimEnd()).join("\n");
  return `${paint("bold", "Coverage of contracts")}\n${table}`;
}
