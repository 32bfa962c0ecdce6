// Reads logs as the events of an ABI. A log does not say who emitted it: that is for the caller.
import { BorshReader } from "../protocol/borsh.js";
import { compareBytes, fromUtf8, toUtf8 } from "../protocol/bytes.js";
import { DecodeError } from "../protocol/errors.js";
import type { Log } from "../protocol/receipt.js";
import type { Abi, AbiEvent, AbiField, AbiTypes, AbiValue } from "./abi.js";
import { decodeWith } from "./decode.js";
import { largestSize } from "./sizes.js";

export interface DecodedEvent {
  name: string;
  fields: Record<string, AbiValue>;
}

type Entries = [name: string, value: AbiValue][];

/** A topic's string has no size, so its end is searched for, in at most this many places. */
const MAX_BYTES_AFTER_TEXT = 1024;

/**
 * The event that `log` is. Undefined unless it is exactly one of the ABI's, in exactly one way.
 *
 * @example decodeEvent(abi, log) // { name: "Minted", fields: { to, amount: 5n } }
 */
export function decodeEvent(
  abi: Pick<Abi, "events" | "types">,
  log: Log,
): DecodedEvent | undefined {
  const readings = (abi.events ?? []).flatMap((event) => {
    const topics = readTopic(abi, event, log.topic);
    const others = event.fields.filter(({ name }) => !event.topicFields?.includes(name));
    const value = topics.length > 0 && readExactly(abi, others, log.value);
    if (!value) return [];
    return topics.map((topic) => {
      const values = new Map([...topic, ...value]);
      const fields = Object.fromEntries(event.fields.map(({ name }) => [name, values.get(name)!]));
      return { name: event.name, fields };
    });
  });
  return readings.length === 1 ? readings[0] : undefined;
}

/** Each way in which `topic` can be that of `event`. */
export function readTopic(abi: AbiTypes, event: AbiEvent, topic: Uint8Array): Entries[] {
  if (event.tag === undefined) return compareBytes(topic, toUtf8(event.name)) === 0 ? [[]] : [];
  if (topic[0] !== event.tag) return [];
  const { before, text, after } = splitTopic(event);
  const reader = new BorshReader(topic.subarray(1));
  const head = readFields(abi, before, reader);
  if (!head) return [];
  if (!text) return reader.remaining === 0 ? [head] : [];

  const rest = topic.subarray(topic.length - reader.remaining);
  const readings: Entries[] = [];
  const firstEnd = Math.max(0, rest.length - largestSize(abi, after));
  // Two readings are enough to tell that the topic is ambiguous.
  for (let end = firstEnd; end <= rest.length && readings.length < 2; end++) {
    const tail = readExactly(abi, after, rest.subarray(end));
    const value = tail && fromUtf8(rest.subarray(0, end));
    if (tail && value !== undefined) readings.push([...head, [text.name, value], ...tail]);
  }
  return readings;
}

/** Why the end of the string in the event's topic could not be found. */
export function topicProblem(abi: AbiTypes, event: AbiEvent): string | undefined {
  const { text, after } = splitTopic(event);
  const second = after.find(({ type }) => type === "string");
  if (second) {
    return `A string in a topic has no size, so there can be only one. Take ${text!.name} or ${second.name} out of the topic.`;
  }
  if (largestSize(abi, after) <= MAX_BYTES_AFTER_TEXT) return undefined;
  return `A string in a topic has no size, so the fields after it must always fit in ${MAX_BYTES_AFTER_TEXT} bytes. Put ${text!.name} last.`;
}

/** The fields of the topic, around its first string. */
function splitTopic(event: AbiEvent): { before: AbiField[]; text?: AbiField; after: AbiField[] } {
  const byName = new Map(event.fields.map((field) => [field.name, field]));
  const fields = (event.topicFields ?? []).map((name) => byName.get(name)!);
  const at = fields.findIndex(({ type }) => type === "string");
  if (at < 0) return { before: fields, after: [] };
  return { before: fields.slice(0, at), text: fields[at], after: fields.slice(at + 1) };
}

function readFields(abi: AbiTypes, fields: AbiField[], reader: BorshReader): Entries | undefined {
  try {
    return fields.map(({ name, type }) => [name, decodeWith(reader, abi, type)]);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

function readExactly(abi: AbiTypes, fields: AbiField[], bytes: Uint8Array): Entries | undefined {
  const reader = new BorshReader(bytes);
  const entries = readFields(abi, fields, reader);
  return reader.remaining === 0 ? entries : undefined;
}
