// A decoded address is a string, so only its type tells it from a string that looks like one.
import { type Abi, type AbiField, type AbiType, definitionOf } from "../../runtime/abi/abi.js";
import { isOption } from "../../runtime/abi/decode.js";
import type { DecodedEvent } from "../../runtime/abi/events.js";
import type { AbiValue } from "../../runtime/abi/values.js";
import { formatEvent, formatValue, type NameOf } from "../format.js";

type Typed = [AbiType, AbiValue];
type Fields = Record<string, AbiValue>;

function fieldsIn(fields: AbiField[], value: AbiValue): Typed[] {
  return fields.map(({ name, type }) => [type, (value as Fields)[name]!]);
}

function partsOf(abi: Abi, [type, value]: Typed): Typed[] {
  if (typeof type === "string" || "fixedBytes" in type || value === null) return [];
  const fields = value as Fields;
  if ("option" in type) return [[type.option, isOption(type.option) ? fields.some! : value]];
  if ("result" in type)
    return ["ok" in fields ? [type.result.ok, fields.ok!] : [type.result.err, fields.err!]];
  if ("map" in type) {
    return [...(value as Map<AbiValue, AbiValue>)].flatMap(([key, item]): Typed[] => [
      [type.map.key, key],
      [type.map.value, item],
    ]);
  }
  if (!("defined" in type)) {
    return [...(value as AbiValue[])].map((item) => [
      "array" in type ? type.array : type.set,
      item,
    ]);
  }
  const definition = definitionOf(abi, type.defined);
  if (definition.kind === "enum") return [];
  const shape =
    definition.kind === "struct"
      ? definition
      : definition.variants.find(({ name }) => name === fields.kind)!;
  return fieldsIn(shape.fields, value);
}

/** `nameOf`, for only what is an address in `values`. */
function namingIn(abi: Abi, values: Typed[], nameOf: NameOf): NameOf {
  const addresses = new Set<AbiValue>();
  // The list grows while it is read.
  for (const typed of values) {
    if (typed[0] === "address") addresses.add(typed[1]);
    for (const part of partsOf(abi, typed)) values.push(part);
  }
  return (text) => (addresses.has(text) ? nameOf(text) : undefined);
}

export function formatTyped(abi: Abi, type: AbiType, value: AbiValue, nameOf: NameOf): string {
  return formatValue(value, namingIn(abi, [[type, value]], nameOf));
}

export function eventFields(abi: Abi, event: DecodedEvent): AbiField[] {
  return abi.events!.find(({ name }) => name === event.name)!.fields;
}

export function formatTypedEvent(abi: Abi, event: DecodedEvent, nameOf: NameOf): string {
  return formatEvent(event, namingIn(abi, fieldsIn(eventFields(abi, event), event.fields), nameOf));
}
