// ABI types in TypeScript, as runtime/abi/values.ts encodes and decodes them.
import { isOption } from "../../runtime/abi/decode.js";
import { isIntegerType } from "../../runtime/abi/abi.js";
import type { Abi, AbiDefinition, AbiField, AbiLayout, AbiType } from "../../runtime/abi/abi.js";
import { block, docComment, propertyName } from "./names.js";

/** The identifier of each class and enum. */
export type TypeNames = ReadonlyMap<string, string>;

const PLAIN = { bool: "boolean", string: "string", bytes: "Uint8Array", address: "pchain.Address" };

export function valueType(type: AbiType, names: TypeNames): string {
  const inner = (one: AbiType): string => valueType(one, names);
  if (isIntegerType(type)) return Number(type.slice(1)) > 32 ? "bigint" : "number";
  if (typeof type === "string") return PLAIN[type];
  if ("fixedBytes" in type) return "Uint8Array";
  if ("array" in type) {
    const item = inner(type.array);
    return item.includes("|") ? `(${item})[]` : `${item}[]`;
  }
  if ("option" in type) {
    const some = inner(type.option);
    return `${isOption(type.option) ? `{ some: ${some} }` : some} | null`;
  }
  if ("result" in type) {
    return `{ ok: ${inner(type.result.ok)} } | { err: ${inner(type.result.err)} }`;
  }
  if ("set" in type) return `Set<${inner(type.set)}>`;
  if ("map" in type) return `Map<${inner(type.map.key)}, ${inner(type.map.value)}>`;
  return names.get(type.defined)!;
}

export function storedType(layout: AbiLayout, names: TypeNames): string {
  if ("value" in layout) return `pchain.StoredValue<${valueType(layout.value, names)}>`;
  if ("vector" in layout) return `pchain.StoredVector<${storedType(layout.vector, names)}>`;
  const [kind, { key, value }] =
    "fastMap" in layout ? ["StoredMap", layout.fastMap] : ["StoredIterableMap", layout.iterableMap];
  return `pchain.${kind}<${valueType(key, names)}, ${storedType(value, names)}>`;
}

function declareFields(fields: AbiField[], names: TypeNames): string[] {
  return fields.flatMap((field) => [
    ...docComment(field.docs),
    `${propertyName(field.name)}: ${valueType(field.type, names)};`,
  ]);
}

/** The lines that export a class or an enum as `name`. */
export function declareType(name: string, definition: AbiDefinition, names: TypeNames): string[] {
  const docs = docComment(definition.docs);
  if (definition.kind === "struct") {
    return [...docs, ...block(`export interface ${name}`, declareFields(definition.fields, names))];
  }
  if (definition.kind === "enum") {
    const variants = definition.variants.map((variant) => JSON.stringify(variant));
    return [...docs, `export type ${name} = ${variants.join(" | ") || "never"};`];
  }
  const last = definition.variants.at(-1);
  const variants = definition.variants.flatMap((variant) => {
    const kind = [...docComment(variant.docs), `kind: ${JSON.stringify(variant.name)};`];
    const members = [...kind, ...declareFields(variant.fields, names)];
    return block("|", members, variant === last ? "};" : "}");
  });
  return [...docs, `export type ${name} =`, ...variants.map((line) => `  ${line}`)];
}

/** The lines that export, as `name`, an interface from each event's name to its fields. */
export function declareEvents(name: string, { events = [] }: Abi, names: TypeNames): string[] {
  const members = events.flatMap((event) => [
    ...docComment(event.docs),
    ...block(`${propertyName(event.name)}:`, declareFields(event.fields, names), "};"),
  ]);
  return block(`export interface ${name}`, members);
}
