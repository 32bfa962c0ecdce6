// What `toEmit` looks for: an event of one contract, or a raw log of any.
import type { Abi, AbiEvent } from "../../runtime/abi/abi.js";
import { type DecodedEvent, decodeEvent } from "../../runtime/abi/events.js";
import { type AbiValue, decodeValue, encodeValue } from "../../runtime/abi/values.js";
import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import { subjectOfClient } from "../../runtime/contract/contract.js";
import { eventsOf, type Subject, subjectOf } from "../../runtime/contract/events.js";
import { emitterOf } from "../../runtime/execution/emitters.js";
import { compareBytes, fromUtf8, toUtf8 } from "../../runtime/protocol/bytes.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { asObject, isObject, type JsonObject } from "../../runtime/protocol/json-shape.js";
import type { Log, Outcome } from "../../runtime/protocol/receipt.js";
import { nearest, printable, quote } from "../../runtime/protocol/text.js";
import { formatEvent, formatRaw } from "../format.js";

const MAX_SHOWN_BYTES = 400;

/** A string stands for its UTF-8. */
export type BytesPattern = string | Uint8Array | RegExp;

/** vitest's own, which knows asymmetric matchers. */
export type Equals = (a: unknown, b: unknown, testers?: Tester[]) => boolean;
type Tester = (a: unknown, b: unknown) => boolean | undefined;

interface Finding {
  pass: boolean;
  claim: string;
  fact(): string;
}

function isPattern(value: unknown): value is BytesPattern {
  return typeof value === "string" || value instanceof Uint8Array || value instanceof RegExp;
}

function isMatcher(value: unknown): boolean {
  return isObject(value) && typeof value.asymmetricMatch === "function";
}

function isFields(value: unknown): value is JsonObject {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function holdsMatcher(value: unknown): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return false;
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return isMatcher(value) || parts.some(holdsMatcher);
}

function matches(pattern: BytesPattern, bytes: Uint8Array): boolean {
  if (pattern instanceof RegExp) return (fromUtf8(bytes)?.search(pattern) ?? -1) >= 0;
  return compareBytes(typeof pattern === "string" ? toUtf8(pattern) : pattern, bytes) === 0;
}

export function show(pattern: BytesPattern): string {
  if (pattern instanceof RegExp) return printable(String(pattern));
  if (typeof pattern === "string") return printable(JSON.stringify(pattern));
  return formatRaw(pattern, MAX_SHOWN_BYTES);
}

const showLog = ({ topic, value }: Log): string => `${show(topic)} → ${show(value)}`;
const showEvent = (event: DecodedEvent): string =>
  formatEvent(event, (address) => findDevelopmentAccount(address)?.name);
const list = (lines: string[]): string =>
  lines.map((line) => `\n  ${line}`).join("") || " nothing.";

function findLog({ logs }: Outcome, topic: BytesPattern, value?: BytesPattern): Finding {
  return {
    pass: logs.some(
      (log) => matches(topic, log.topic) && (value === undefined || matches(value, log.value)),
    ),
    claim: `log ${show(topic)}${value === undefined ? "" : ` → ${show(value)}`}`,
    fact: () => `but it logged${list(logs.map(showLog))}`,
  };
}

function declarationOf({ name: contract, events = [] }: Abi, name: string): AbiEvent {
  const event = events.find((candidate) => candidate.name === name);
  if (event) return event;
  const names = events.map((candidate) => candidate.name);
  const guess = nearest(name, names);
  const fix = guess
    ? `Did you mean ${guess}?`
    : `It has: ${names.join(", ") || "none"}. For a callee's event, give its client as the third argument. For a raw log, give the topic as a RegExp or bytes.`;
  throw new PchainError(printable(`${contract} has no event ${quote(name)}. ${fix}`));
}

/** Each value as it would be decoded. One that no event could hold would make `.not` always pass. */
function checkFields(abi: Abi, { name, fields }: AbiEvent, wanted: JsonObject): JsonObject {
  const types = new Map(fields.map((field) => [field.name, field.type]));
  asObject(wanted, `The event ${name}`, [...types.keys()]);
  const normalise = (field: string, value: unknown): AbiValue => {
    const type = types.get(field)!;
    try {
      return decodeValue(type, encodeValue(type, value, abi), abi);
    } catch (error) {
      if (!(error instanceof PchainError)) throw error;
      throw new PchainError(printable(`${name}.${field} can never be that. ${error.message}`));
    }
  };
  return Object.fromEntries(
    Object.entries(wanted).map(([field, value]) => [
      field,
      holdsMatcher(value) ? value : normalise(field, value),
    ]),
  );
}

/** Without a tester, vitest takes any two Maps, or Sets, for equal. */
function areEqual(equals: Equals, actual: unknown, expected: unknown): boolean {
  const byEntries: Tester = (a, b) => {
    const areAlike = [Map, Set].some((kind) => a instanceof kind && b instanceof kind);
    if (!areAlike) return undefined;
    const [ours, theirs] = [[...(a as Set<unknown>)], [...(b as Set<unknown>)]];
    const isPaired = (one: unknown, other: unknown): boolean => areEqual(equals, one, other);
    return (
      ours.length === theirs.length &&
      ours.every((one) => theirs.some((other) => isPaired(one, other))) &&
      theirs.every((other) => ours.some((one) => isPaired(one, other)))
    );
  };
  return equals(actual, expected, [byEntries]);
}

interface Wanted {
  name: string;
  fields: JsonObject;
  emitter: Subject | undefined;
}

function findEvent(outcome: Outcome, { name, fields, emitter }: Wanted, equals: Equals): Finding {
  const subject = subjectOf(outcome) ?? (emitter && { ...emitter, code: undefined });
  if (!subject) {
    throw new PchainError(
      "toEmit needs the contract's ABI to read an event. Make the call with its typed client, or give that client as the third argument.",
    );
  }
  const contract = emitter ?? subject;
  const { abi, address } = contract;
  const wanted = checkFields(abi, declarationOf(abi, name), fields);
  const isWanted = (event: DecodedEvent): boolean =>
    event.name === name &&
    Object.entries(wanted).every(([field, value]) => areEqual(equals, event.fields[field], value));
  const { events, unverifiedEvents } = eventsOf(outcome, subject, contract);
  const pass = events.some(isWanted);
  if (!pass && unverifiedEvents.some(isWanted)) {
    throw new PchainError(
      printable(
        `A log reads as this ${name}, but it is not certain that ${abi.name} emitted it: a node does not say which contract logged what, or the code is not the client's. Test this on a testChain(), or read unverifiedEvents of the outcome.`,
      ),
    );
  }
  const describe = (log: Log): string => {
    const [event, source] = [decodeEvent(abi, log), emitterOf(log)?.address ?? address];
    const origin = source === address ? "" : `by another contract, ${source}: `;
    return origin + (event ? showEvent(event) : showLog(log));
  };
  const shown = Object.entries(wanted).map(([field, value]) => [
    field,
    holdsMatcher(value) ? "(as matched)" : value,
  ]);
  return {
    pass,
    claim: `emit ${showEvent({ name, fields: Object.fromEntries(shown) })}`,
    fact: () => `but it logged${list(outcome.logs.map(describe))}`,
  };
}

/** A name alone is an event's, unless the contract has no events or a raw log has that topic. */
function isEventName(outcome: Outcome, name: string): boolean {
  const events = subjectOf(outcome)?.abi.events ?? [];
  if (events.some((event) => event.name === name)) return true;
  return events.length > 0 && !findLog(outcome, name).pass;
}

/** Checks the arguments of `toEmit`, and returns the search that they ask for. */
export function searchFor(
  [first, second, third]: unknown[],
  equals: Equals,
): (outcome: Outcome) => Finding {
  const refuse = (expected: string, value: unknown): never => {
    throw new PchainError(`toEmit takes ${expected}, got ${quote(value)}.`);
  };
  if (!isPattern(first)) {
    return refuse("an event's name, or a log's topic as text, bytes or a RegExp", first);
  }
  if (typeof first !== "string" || isPattern(second)) {
    if (third !== undefined) refuse("an emitter only after an event's name and fields", third);
    if (second === undefined || isPattern(second)) return (it) => findLog(it, first, second);
    if (!isFields(second)) return refuse("a log's value as text, bytes or a RegExp", second);
    return refuse("fields only after an event's name, which is a string", first);
  }
  if (second !== undefined && !isFields(second)) {
    const expected =
      "an event's fields, as in { amount: 5n }, or a log's value as text, bytes or a RegExp";
    return refuse(expected, second);
  }
  const emitter = subjectOfClient(third);
  if (third !== undefined && !emitter) refuse("a deployed contract's client as the emitter", third);
  return (outcome) =>
    second || emitter || isEventName(outcome, first)
      ? findEvent(outcome, { name: first, fields: second ?? {}, emitter }, equals)
      : findLog(outcome, first);
}
