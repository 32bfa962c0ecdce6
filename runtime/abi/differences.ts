// Why two builds differ, from the record that each ABI keeps of how it was made.
import { printable } from "../protocol/text.js";
import {
  type Abi,
  type AbiDefinition,
  type AbiEvent,
  type AbiField,
  type AbiMethod,
} from "./abi.js";
import { formatSignature, formatType } from "./abi.js";

export interface Difference {
  kind: "toolchain" | "settings" | "sources" | "methods" | "events" | "types" | "storage";
  name: string;
  /** Absent on the side that lacks it. */
  ours?: string;
  theirs?: string;
}

function formatFields(fields: AbiField[]): string {
  return `(${fields.map(({ name, type }) => `${name}: ${formatType(type)}`).join(", ")})`;
}

function formatMethod(method: AbiMethod, init: string | undefined): string {
  const guard = method.nonPayable ? "@nonPayable " : "";
  return `${guard}@${method.name === init ? "init" : method.kind} ${formatSignature(method)}`;
}

function formatEvent({ name, fields, tag, topicFields = [] }: AbiEvent): string {
  const options = tag === undefined ? "" : `({ tag: ${tag}, topic: [${topicFields.join(", ")}] })`;
  return `@event${options} ${name}${formatFields(fields)}`;
}

function formatDefinition(definition: AbiDefinition): string {
  if (definition.kind === "struct") return formatFields(definition.fields);
  if (definition.kind === "enum") return definition.variants.join(" | ");
  return definition.variants.map(({ name, fields }) => name + formatFields(fields)).join(" | ");
}

function factsOf(abi: Abi): Record<Difference["kind"], Map<string, string>> {
  const { build, methods, init, events = [], types, storage } = abi;
  const texts = (record: object): Map<string, string> =>
    new Map(
      Object.entries(record).map(([name, value]) => [
        name,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
  return {
    toolchain: texts(build.toolchain),
    settings: texts(build.settings),
    sources: texts(build.sources),
    methods: new Map(methods.map((it) => [it.name, formatMethod(it, init)])),
    events: new Map(events.map((it) => [it.name, formatEvent(it)])),
    types: new Map(Object.entries(types).map(([name, it]) => [name, formatDefinition(it)])),
    storage: new Map(storage.map((it) => [it.name, `key ${it.key} ${JSON.stringify(it.layout)}`])),
  };
}

export function compareBuilds(ours: Abi, theirs: Abi): Difference[] {
  const [here, there] = [factsOf(ours), factsOf(theirs)];
  return (Object.keys(here) as Difference["kind"][]).flatMap((kind) =>
    [...new Set([...here[kind].keys(), ...there[kind].keys()])]
      .map((name) => ({ kind, name, ours: here[kind].get(name), theirs: there[kind].get(name) }))
      .filter((difference) => difference.ours !== difference.theirs),
  );
}

export function formatDifference({ kind, name, ours, theirs }: Difference): string {
  if (theirs === undefined) return printable(`${name} is only in this build`);
  if (ours === undefined) return printable(`${name} is missing from this build`);
  if (kind === "sources") return printable(`${name} has other text`);
  return printable(`${name} is ${ours} here, but was ${theirs}`);
}
