// One HTML file that needs nothing else. All names are escaped here, and its script only moves them.
import { isLibraryDisplayName } from "../debug/function-names.js";
import { formatNumber, formatPercent } from "../style.js";
import type { GasNode } from "./gas-tree.js";
import { largest } from "./largest.js";
import { PAGE_SCRIPT, PAGE_STYLE } from "./page-assets.js";
import type { Profile } from "./profile.js";

/** Deeper and narrower frames are counted in their callers, so that any call's page opens at once. */
const MAX_DEPTH = 100;
const MAX_FRAMES_IN_ROW = 2000;

export interface Frame {
  node: GasNode;
  /** With its children's, less refunds. */
  gas: number;
  /** The same without refunds, which cannot be drawn. */
  width: number;
  children: Frame[];
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function measure(node: GasNode): Frame {
  const children = Array.from(node.children.values(), measure);
  return {
    node,
    gas: children.reduce((sum, child) => sum + child.gas, node.own),
    width: children.reduce((sum, child) => sum + child.width, Math.max(0, node.own)),
    children,
  };
}

function drawFrame(frame: Frame, parentWidth: number, total: number, depth: number): string {
  const { node, gas, width } = frame;
  const shown = depth < MAX_DEPTH ? frame.children.filter((child) => child.width > 0) : [];
  const children = shown
    .slice(0, MAX_FRAMES_IN_ROW)
    .map((child) => drawFrame(child, width, total, depth + 1));
  const name = escapeHtml(node.name);
  const own =
    node.kind === "instructions" ? `, ${formatNumber(node.own)} in its own instructions` : "";
  const title = `${name}: ${formatNumber(gas)} gas (${formatPercent(gas, total)})${own}`;
  // The title has room for a library function's file, and the frame seldom does.
  const isLibrary = node.kind === "instructions" && isLibraryDisplayName(node.name);
  const label = isLibrary ? escapeHtml(node.name.replace(/^[^<]*\//, "")) : name;
  const button = `<button class="${isLibrary ? "library" : node.kind}" title="${title}"><span>${label} <i>${formatNumber(gas)}</i></span></button>`;
  const share = ((100 * width) / parentWidth).toFixed(4);
  return `<div class="frame" style="width:${share}%">${button}<div class="row">${children.join("")}</div></div>`;
}

function drawGraph(heading: string, note: string, tree: GasNode, total: number): string {
  const all = measure(tree);
  const root = all.children.length === 1 ? all.children[0]! : all;
  return `<section><h2>${heading}</h2><p>${note}</p>
<div class="graph">${drawFrame(root, root.width || 1, total, 0)}</div>
<p class="status" aria-live="polite">Click a frame to zoom in, and one above it to zoom out.</p></section>`;
}

/** Only what the code does itself: beside storage and loading, it is often too narrow to see. */
export function instructionsOf(node: GasNode): GasNode {
  const children = [...node.children].map(([key, child]) => [key, instructionsOf(child)] as const);
  return { ...node, own: node.kind === "instructions" ? node.own : 0, children: new Map(children) };
}

function drawTable({ gas, categories }: Profile): string {
  const cells = (name: string, part: number): string =>
    `<td>${name}</td><td>${formatNumber(part)}</td><td>${formatPercent(part, gas)}</td>`;
  const rows = categories.flatMap(({ category, name, gas: part, parts }) => [
    `<tr>${cells(`<b class="${category}"></b>${name}`, part)}</tr>`,
    ...largest(parts, "gas").map(
      (it) => `<tr class="part">${cells(escapeHtml(it.name), it.gas)}</tr>`,
    ),
  ]);
  return `<section><h2>Where it goes</h2><table>${rows.join("\n")}<tr class="total">${cells("receipt", gas)}</tr></table></section>`;
}

export function flameGraphPage(profile: Profile): string {
  const { gas, tree, sourceTree } = profile;
  const title = escapeHtml(profile.title);
  const hasRefunds = measure(tree).width > gas;
  const exact =
    "Exact. A function includes whatever the optimiser merged into it." +
    (hasRefunds ? " Refunds are in the figures, but have no width." : "");
  const estimated =
    "An estimate: the unoptimised build's proportions, scaled to the real gas of instructions. Paler frames are the SDK and libraries.";
  const source =
    sourceTree &&
    drawGraph("Instructions by source function", estimated, instructionsOf(sourceTree), gas);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Gas of ${title}</title>
<style>${PAGE_STYLE}</style>
<h1>${title}</h1>
<p class="lead">${formatNumber(gas)} gas</p>
${drawGraph("The deployed code", exact, tree, gas)}
${source ?? ""}
${drawTable(profile)}
<script>${PAGE_SCRIPT}</script>
</html>
`;
}
