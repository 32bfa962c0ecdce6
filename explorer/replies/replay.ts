// Runs a past transaction again, for all that its receipt does not hold.
import { sdkFolder } from "../../compiler/toolchain.js";
import { hashText } from "../../compiler/artifacts.js";
import type { Receipt } from "../../runtime/execution/transition.js";
import { receiptCodecs } from "../../runtime/protocol/block.js";
import { compareBytes } from "../../runtime/protocol/bytes.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { isFaultOfTransaction } from "../../runtime/devnet/fill-block.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { readTextFile } from "../../runtime/workspace/text-file.js";
import { addBuild } from "../../testkit/debug/builds.js";
import { diagnose } from "../../testkit/debug/diagnosis.js";
import type { SourceFrame } from "../../testkit/debug/locations.js";
import { canPrint } from "../../testkit/debug/prints.js";
import { allSpans, record, type Span } from "../../testkit/debug/recording.js";
import { shortPath } from "../../testkit/style.js";
import type { Failure } from "../api.js";
import { unlessDamaged } from "../catalogue.js";
import type { Scene } from "../scene.js";
import { clip, MAX_LINE, MAX_VALUE } from "../text.js";
import type { Mined } from "./records.js";

const MAX_FRAMES = 30;
const MAX_PRINTS = 100;
const LINES_AROUND = 3;

/** The receipt of a run that gave the stored one, or why there is none. */
export function replayOf(scene: Scene, { block, position, receipt }: Mined): Receipt | string {
  const { history, execution, protocol } = scene.node;
  const transaction = block.transactions[position]!;
  const [first] = transaction.commands;
  if (!first) return "It has no commands, so there is nothing to trace.";
  if (first.kind === "NextEpoch") {
    return "The node ends an epoch with this: it pays the rewards and seats the next validators.";
  }
  // The first block, which alone has no parent, has no transactions either.
  const builder = history.reopen(block.header.height)!;
  let problem = "gives another receipt than the stored one, as it may if another version made it.";
  try {
    for (const earlier of block.transactions.slice(0, position)) builder.add(earlier, execution);
    const again = builder.add(transaction, { ...execution, observer: {} })!;
    const [stored, made] = [receipt, again].map((it) => serialize(receiptCodecs[protocol], it));
    if (compareBytes(stored!, made!) === 0) return again;
  } catch (error) {
    if (!isFaultOfTransaction(error)) throw error;
    problem = `fails: ${clip(error.message, MAX_LINE)}`;
  }
  return `Running this transaction again ${problem} So only its stored receipt is shown, with no trace.`;
}

/** The outcome that tells how a whole transaction ended. */
export function lastOutcome({ outcomes }: Receipt): Outcome {
  return outcomes.findLast(({ exitCode }) => exitCode !== "NotExecuted")!;
}

/** What ran, with each contract's build made known to the testkit's later replays. */
export function recordWithBuilds(scene: Scene, outcome: Outcome): Span[] {
  const commands = record(outcome);
  for (const span of allSpans(commands)) {
    if (span.command.kind !== "Call" || !span.code) continue;
    span.build = scene.buildOf(span.command.target, span.code);
    if (span.build) addBuild(span.code, span.build);
  }
  return commands;
}

/** The lines around a frame, if its file is still as it was built. */
function sourceOf({ file, line, column }: SourceFrame, spans: Span[]): Failure["source"] {
  const text = unlessDamaged(() => readTextFile(file));
  if (text === undefined) return undefined;
  const hash = hashText(text);
  const isAsBuilt = spans.some(({ build }) =>
    Object.values(build?.abi.build.sources ?? {}).includes(hash),
  );
  if (!isAsBuilt && !file.startsWith(sdkFolder)) return undefined;
  const first = Math.max(1, line - LINES_AROUND);
  const lines = text.split(/\r?\n/).slice(first - 1, line + LINES_AROUND);
  const shown = lines.map((it) => clip(it.replaceAll("\t", " "), MAX_LINE));
  return { file: clip(shortPath(file), MAX_LINE), line, column, first, lines: shown };
}

/** Why a run failed, and what it printed. */
export function explain(scene: Scene, outcome: Outcome): { failure?: Failure; prints: string[] } {
  const spans = allSpans(recordWithBuilds(scene, outcome));
  const isGood = outcome.exitCode === "Success";
  if (isGood && !spans.some(({ build }) => canPrint(build))) return { prints: [] };
  const diagnosis = diagnose(outcome);
  const prints = diagnosis.prints.slice(0, MAX_PRINTS).map(({ text }) => clip(text, MAX_LINE));
  if (diagnosis.prints.length > MAX_PRINTS) prints.push(`… only ${MAX_PRINTS} lines are shown.`);
  if (isGood) return { prints };
  const stack = diagnosis.stack.slice(0, MAX_FRAMES).map((frame) => {
    const place =
      "file" in frame ? `${shortPath(frame.file)}:${frame.line}:${frame.column}` : frame.address;
    return { name: clip(frame.name), place: clip(place, MAX_LINE) };
  });
  const frame = diagnosis.stack.find((it) => "file" in it);
  const source = frame && sourceOf(frame, spans);
  const reason = clip(diagnosis.reason!, MAX_VALUE);
  return { failure: { reason, stack, source, isSourceChanged: frame && !source }, prints };
}
