import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { isLibraryDisplayName } from "../debug/function-names.js";
import { Legend } from "../debug/legend.js";
import { allSpans, record } from "../debug/recording.js";
import { formatNumber, formatPercent, formatTable, paint } from "../style.js";
import { allNodes, type Category, type GasNode, gasTree } from "./gas-tree.js";
import { largest } from "./largest.js";

export const CATEGORY_NAMES: Record<Category, string> = {
  code: "code loading",
  instructions: "instructions",
  storage: "storage",
  log: "logs",
  crypto: "hashing and signatures",
  return: "return value",
  balance: "balances",
  memory: "copying to and from the host",
  adjustment: "adjustment",
};

/** The categories whose parts have names of their own. */
const DETAILED: Category[] = ["instructions", "storage", "crypto"];

export interface Share {
  name: string;
  gas: number;
}

export interface Profile {
  title: string;
  /** The sum of `categories`, and the gas of the receipt. */
  gas: number;
  categories: (Share & { category: Category; parts: Share[] })[];
  tree: GasNode;
  /** By the functions of the source, before the optimiser merged them. Instructions are estimates. */
  sourceTree?: GasNode;
}

const sum = (shares: { gas: number }[]): number => shares.reduce((all, { gas }) => all + gas, 0);

/** The gas of a category by name. What `isPart` is counted under the name of its caller. */
export function sharesOf(
  tree: GasNode,
  category: Category,
  isPart?: (name: string) => boolean,
): Share[] {
  const totals = new Map<string, number>();
  const visit = ({ name, kind, own, children }: GasNode, caller: string): void => {
    const owner = isPart?.(name) ? caller : name;
    if (kind === category && own !== 0) totals.set(owner, (totals.get(owner) ?? 0) + own);
    for (const child of children.values()) visit(child, owner);
  };
  visit(tree, tree.name);
  return Array.from(totals, ([name, gas]) => ({ name, gas })).sort((a, b) => b.gas - a.gas);
}

/** Instructions by the user's own functions, each with those of the libraries that it calls. */
export function sourceShares(sourceTree: GasNode): Share[] {
  return sharesOf(sourceTree, "instructions", isLibraryDisplayName);
}

/** The debug build's tree, with its instructions scaled to add up to those that were deployed. */
function estimateBySource(outcome: Outcome, legend: Legend, tree: GasNode): GasNode | undefined {
  let estimate: GasNode;
  try {
    estimate = gasTree(outcome, legend, "debug");
  } catch (error) {
    if (error instanceof PchainError) return undefined;
    throw error;
  }
  const scale = sum(sharesOf(tree, "instructions")) / sum(sharesOf(estimate, "instructions"));
  let [measured, given] = [0, 0];
  for (const node of allNodes(estimate)) {
    if (node.kind !== "instructions" || node.own === 0) continue;
    measured += node.own;
    node.own = Math.round(measured * scale) - given;
    given += node.own;
  }
  return estimate;
}

export function profileOf(
  outcome: Outcome,
  commands = record(outcome),
  legend = new Legend(commands),
): Profile {
  const tree = gasTree(outcome, legend, "deployed");
  const categories = (Object.keys(CATEGORY_NAMES) as Category[]).flatMap((category) => {
    const parts = sharesOf(tree, category);
    const share = { category, name: CATEGORY_NAMES[category], gas: sum(parts) };
    return parts.length > 0 ? [{ ...share, parts: DETAILED.includes(category) ? parts : [] }] : [];
  });
  // Out of gas, the debug build stops somewhere else.
  const canEstimate =
    outcome.exitCode !== "GasExhausted" && allSpans(commands).some(({ build }) => build?.debug);
  return {
    title: legend.command(
      (commands.find(({ command }) => command.kind === "Call") ?? commands[0]!).command,
    ),
    gas: sum(categories),
    categories: categories.sort((a, b) => b.gas - a.gas),
    tree,
    sourceTree: canEstimate ? estimateBySource(outcome, legend, tree) : undefined,
  };
}

export function formatProfile({ gas, categories, sourceTree }: Profile): string {
  const row = ({ name, gas: part }: Share, indent = ""): string[] => [
    indent + (name.length > 64 ? `${name.slice(0, 63)}…` : name),
    formatNumber(part),
    formatPercent(part, gas),
  ];
  const exact = formatTable([
    ["where it goes", "gas", "share"],
    ...categories.flatMap((it) => [
      row(it),
      ...largest(it.parts, "gas").map((part) => row(part, "  ")),
    ]),
    row({ name: "receipt", gas }),
  ]);
  if (!sourceTree) return exact;
  const estimate = formatTable([
    ["instructions by your function", "about", "share"],
    ...largest(sourceShares(sourceTree), "gas").map((part) => row(part)),
  ]);
  const note = [
    "  A deployed function includes what the optimiser merged into it. The second table",
    "  is an estimate from the unoptimised build, and counts the SDK's work under its caller.",
  ];
  return [exact, estimate, paint("dim", note.join("\n"))].join("\n\n");
}
