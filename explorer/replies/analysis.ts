// A transaction's trace and flame graph.
import { Refusal } from "../../runtime/devnet/http.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { isLibraryDisplayName } from "../../testkit/debug/function-names.js";
import { Legend } from "../../testkit/debug/legend.js";
import { type TraceNode, traceOf } from "../../testkit/debug/trace.js";
import { type Frame, instructionsOf, measure } from "../../testkit/profile/flame-graph.js";
import type { GasNode } from "../../testkit/profile/gas-tree.js";
import { profileOf } from "../../testkit/profile/profile.js";
import type { FlameFrame, GasProfile, Page, TraceRow } from "../api.js";
import { pageOf, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, mark, MAX_LINE } from "../text.js";
import { findTransaction } from "./records.js";
import { lastOutcome, recordWithBuilds, replayOf } from "./replay.js";

const STEPS_PER_PAGE = 200;
/** Narrower and deeper frames count in their callers. */
const MAX_FRAMES = 1000;
const MAX_DEPTH = 40;

function outcomeOf(scene: Scene, query: Query): Outcome {
  const { mined } = findTransaction(scene, query.id("hash"));
  const replay = mined ? replayOf(scene, mined) : "The transaction has not run yet.";
  if (typeof replay === "string") throw new Refusal(409, replay);
  return lastOutcome(replay);
}

export function trace(scene: Scene, query: Query): Page<TraceRow> {
  const outcome = outcomeOf(scene, query);
  const commands = recordWithBuilds(scene, outcome);
  const steps: [TraceNode, depth: number][] = [];
  const visit = (node: TraceNode, depth: number): void => {
    steps.push([node, depth]);
    for (const child of node.children ?? []) visit(child, depth + 1);
  };
  for (const node of traceOf(outcome, commands, new Legend(commands, mark))) visit(node, 0);
  const rowAt = (at: number): TraceRow => {
    const [{ kind, text, gas }, depth] = steps[at]!;
    return { kind, depth, gas, text: scene.text(text, MAX_LINE) };
  };
  return pageOf(steps.length, query.number("from"), rowAt, STEPS_PER_PAGE);
}

/** The widest frames. A frame is no wider than its caller, so they make a tree. */
function flameOf(tree: GasNode): FlameFrame {
  const all = measure(tree);
  const root = all.children.length === 1 ? all.children[0]! : all;
  const frames = [root];
  for (const frame of frames) for (const child of frame.children) frames.push(child);
  const shown = new Set(frames.sort((a, b) => b.width - a.width).slice(0, MAX_FRAMES));
  const convert = ({ node, gas, width, children }: Frame, depth: number): FlameFrame => {
    const isLibrary = node.kind === "instructions" && isLibraryDisplayName(node.name);
    const inner = children.filter((it) => depth < MAX_DEPTH && it.width > 0 && shown.has(it));
    return {
      // A frame seldom has room for a library function's file.
      name: clip(isLibrary ? node.name.replace(/^[^<]*\//, "") : node.name),
      kind: isLibrary ? "library" : node.kind,
      gas,
      width,
      children: inner.map((child) => convert(child, depth + 1)),
    };
  };
  return convert(root, 0);
}

export function profile(scene: Scene, query: Query): GasProfile {
  const outcome = outcomeOf(scene, query);
  const commands = recordWithBuilds(scene, outcome);
  // Frames with one name are merged, so two contracts of one class must not share it.
  const owners = new Map<string, string>();
  const nameOf = (address: string): string => {
    const { name = `${address.slice(0, 6)}…${address.slice(-4)}` } = scene.ref(address);
    if (!owners.has(name)) owners.set(name, address);
    return owners.get(name) === address ? name : `${name}@${address.slice(0, 6)}`;
  };
  const { gas, categories, tree, sourceTree } = profileOf(
    outcome,
    commands,
    new Legend(commands, nameOf),
  );
  return {
    gas,
    categories: categories.map(({ category, name, gas }) => ({ kind: category, name, gas })),
    deployed: flameOf(tree),
    bySource: sourceTree && flameOf(instructionsOf(sourceTree)),
  };
}
