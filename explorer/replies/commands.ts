// A transaction's commands, and what came of them, for people.
import type { Abi, AbiMethod } from "../../runtime/abi/abi.js";
import { decodeEvent } from "../../runtime/abi/events.js";
import { findEmitters } from "../../runtime/contract/events.js";
import type { Address } from "../../runtime/protocol/address.js";
import { deserialize, u64 } from "../../runtime/protocol/codec.js";
import { type Command, type CommandOf, returnsAmount } from "../../runtime/protocol/command.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { formatXpll } from "../../runtime/workspace/amounts.js";
import { codeHash } from "../../testkit/debug/builds.js";
import { eventFields, formatTyped } from "../../testkit/debug/typed-format.js";
import { formatNumber } from "../../testkit/style.js";
import type { CommandView, Labelled, LogView, Page } from "../api.js";
import { pageOf } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, cutMarked, mark, MAX_LINE } from "../text.js";

const MAX_FIELDS = 32;
const MAX_TITLE_VALUE = 70;

/** A command, with the contract that it calls or deploys as that was then. */
export interface Subject {
  command: Command;
  address?: Address;
  code?: Uint8Array;
  abi?: Abi;
}

type Marked = [label: string, marked: string];

function formatAmount(grays: bigint): string {
  return `${formatXpll(grays)} (${formatNumber(grays)} Gray${grays === 1n ? "" : "s"})`;
}

function inWords(name: string): string {
  return name.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function methodOf({ command, abi }: Subject): AbiMethod | undefined {
  return abi?.methods.find(({ name }) => command.kind === "Call" && name === command.method);
}

function argumentsOf(scene: Scene, subject: Subject, call: CommandOf<"Call">): Marked[] {
  const parameters = methodOf(subject)?.parameters ?? [];
  // One more than is shown, so that the cut is noticed.
  return (call.arguments ?? []).slice(0, MAX_FIELDS + 1).map((bytes, at) => {
    const parameter = parameters[at];
    return [
      parameter?.name ?? `argument ${at + 1}`,
      scene.show(bytes, subject.abi, parameter?.type),
    ];
  });
}

function brief(marked: string): string {
  const start = cutMarked(marked, MAX_TITLE_VALUE);
  return start === marked ? marked : `${start}…${marked.startsWith('"') ? '"' : ""}`;
}

/** One line, such as `token.transfer(bob, 5)`, with its accounts marked. */
export function titleOf(scene: Scene, subject: Subject): string {
  const { command } = subject;
  if (command.kind === "Call") {
    const args = argumentsOf(scene, subject, command).map(([, value]) => brief(value));
    if (args.length > MAX_FIELDS) args[MAX_FIELDS] = "…";
    return `${mark(command.target)}.${clip(command.method)}(${args.join(", ")})`;
  }
  if (command.kind === "Deploy") return `Deploy ${mark(subject.address!)}`;
  if (command.kind === "Transfer") {
    return `Transfer ${formatXpll(command.amount)} to ${mark(command.recipient)}`;
  }
  return inWords(command.kind) + ("operator" in command ? ` with ${mark(command.operator)}` : "");
}

function fieldsOf(scene: Scene, subject: Subject): Marked[] {
  const { command, abi } = subject;
  if (command.kind === "Call") {
    const amount: Marked[] = command.amount ? [["amount sent", formatAmount(command.amount)]] : [];
    return [...amount, ...argumentsOf(scene, subject, command)];
  }
  if (command.kind === "Deploy") {
    return [
      ["contract", abi ? clip(abi.name) : "unknown"],
      ["size", `${formatNumber(command.contract.length)} bytes`],
      ["SHA-256", codeHash(command.contract)],
      ["CBI version", String(command.cbiVersion)],
    ];
  }
  return Object.entries(command).flatMap(([name, value]: [string, unknown]): Marked[] => {
    if (name === "kind") return [];
    if (typeof value === "string") return [[name, mark(value)]];
    const plain = typeof value === "number" ? `${value}%` : String(value);
    return [[inWords(name), typeof value === "bigint" ? formatAmount(value) : plain]];
  });
}

function labelled(scene: Scene, fields: Marked[], max?: number): Labelled[] {
  const shown = fields
    .slice(0, MAX_FIELDS)
    .map(([label, marked]): Labelled => [clip(label), scene.text(marked, max)]);
  return fields.length > MAX_FIELDS ? [...shown, ["…", ["The rest is not shown."]]] : shown;
}

function resultOf(scene: Scene, subject: Subject, outcome: Outcome): string | undefined {
  const { returnValue, exitCode } = outcome;
  if (exitCode !== "Success" || returnValue.length === 0) return undefined;
  if (returnsAmount(subject.command.kind)) return formatAmount(deserialize(u64, returnValue));
  return scene.show(returnValue, subject.abi, methodOf(subject)?.returns);
}

function logsOf(scene: Scene, subject: Subject, { logs }: Outcome, from?: number): Page<LogView> {
  const emitters = logs.length > 0 ? findEmitters(logs, subject.address!, subject.code) : [];
  return pageOf(logs.length, from, (at) => {
    const [log, source] = [logs[at]!, emitters[at]];
    const abi = source ? scene.buildOf(source.address, source.code)?.abi : subject.abi;
    const event = abi && decodeEvent(abi, log);
    const fields = event
      ? eventFields(abi, event).map(({ name, type }): Marked => {
          return [name, formatTyped(abi, type, event.fields[name]!, mark)];
        })
      : (["topic", "value"] as const).map((part): Marked => [part, scene.show(log[part])]);
    return {
      emitter: source && scene.ref(source.address),
      name: event && clip(event.name),
      fields: labelled(scene, fields, fields.length > 4 ? MAX_LINE : undefined),
    };
  });
}

export function commandView(
  scene: Scene,
  subject: Subject,
  { position, outcome, firstLog }: { position: number; outcome?: Outcome; firstLog?: number },
): CommandView {
  const result = outcome && resultOf(scene, subject, outcome);
  return {
    position,
    title: scene.text(titleOf(scene, subject), MAX_LINE),
    exitCode: outcome?.exitCode,
    gas: outcome && String(outcome.gasUsed),
    fields: labelled(scene, fieldsOf(scene, subject)),
    result: result === undefined ? undefined : scene.text(result),
    logs: outcome ? logsOf(scene, subject, outcome, firstLog) : { rows: [], total: 0 },
  };
}
