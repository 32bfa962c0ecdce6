// The description of a contract that a build writes beside its wasm, as `<name>.abi.json`.
import { PchainError } from "../protocol/errors.js";
import { nearest, printable, quote } from "../protocol/text.js";

/** The format's newest version. A reader refuses a higher one and opens every lower one. */
export const ABI_VERSION = 2;

export type IntegerType = `${"u" | "i"}${8 | 16 | 32 | 64 | 128}` | "u256";

/** A Borsh type. `{ defined }` names an entry of {@link Abi.types}. */
export type AbiType =
  | IntegerType
  | "bool"
  | "string"
  | "bytes"
  | "address"
  | { fixedBytes: number }
  | { array: AbiType }
  | { option: AbiType }
  | { result: { ok: AbiType; err: AbiType } }
  | { map: { key: AbiType; value: AbiType } }
  | { set: AbiType }
  | { defined: string };

export interface AbiField {
  name: string;
  type: AbiType;
  docs?: string;
}

/** One case of an enum with data. No field is called `kind`, which in a value holds `name`. */
export interface AbiVariant {
  name: string;
  fields: AbiField[];
  docs?: string;
}

export type AbiDefinition =
  | { kind: "struct"; fields: AbiField[]; docs?: string }
  /** One byte: the variant's position in `variants`. */
  | { kind: "enum"; variants: string[]; docs?: string }
  /** An enum with data: that byte, and then the variant's fields. */
  | { kind: "union"; variants: AbiVariant[]; docs?: string };

export interface AbiMethod {
  name: string;
  kind: "call" | "view";
  parameters: AbiField[];
  /** Absent when the method returns nothing. */
  returns?: AbiType;
  /** Set if the call fails when Grays come with it. */
  nonPayable?: true;
  docs?: string;
}

/** With no `tag`, the topic is the name in UTF-8, and the value is the Borsh of the fields. */
export interface AbiEvent {
  name: string;
  fields: AbiField[];
  /** The topic is this byte and then `topicFields`. The value is the Borsh of the other fields. */
  tag?: number;
  /** Each is its Borsh, except that a string is its bare UTF-8. */
  topicFields?: string[];
  docs?: string;
}

/** What lives at, or under, a storage key. */
export type AbiLayout =
  | { value: AbiType }
  | { vector: AbiLayout }
  | { fastMap: { key: AbiType; value: AbiLayout } }
  | { iterableMap: { key: AbiType; value: AbiLayout } };

export interface AbiStorageEntry {
  /** The field's path from the contract, such as `gender.name`. */
  name: string;
  /** In hexadecimal. For a collection, the prefix of all its keys. */
  key: string;
  layout: AbiLayout;
  docs?: string;
}

export interface Abi {
  abiVersion: number;
  /** The contract class's name. */
  name: string;
  docs?: string;
  methods: AbiMethod[];
  /** The name of the `@init` method, which a deploy must call in its own transaction. */
  init?: string;
  /** Those that the contract can emit. */
  events?: AbiEvent[];
  types: Record<string, AbiDefinition>;
  storage: AbiStorageEntry[];
  /** What `verify` compares to say why two builds differ. Hashes are SHA-256 in hexadecimal. */
  build: {
    wasmHash: string;
    toolchain: Record<string, string>;
    settings: Record<string, unknown>;
    sources: Record<string, string>;
  };
}

/**
 * | Type | Value | In JSON |
 * | --- | --- | --- |
 * | integers to 32 bits | `number` | number |
 * | wider integers | `bigint` | decimal string |
 * | `Address` | base64url `string` | the same |
 * | `Uint8Array`, `FixedBytes` | `Uint8Array` | base64url string |
 * | `Option<T>` | the value or `null`; `{ some }` if `T` is an Option too | the same |
 * | `Result` | `{ ok }` or `{ err }` | the same |
 * | `Map`, `Set` | `Map`, `Set` | array of pairs, array |
 * | class, enum | object, the variant's name | the same |
 * | enum with data | `{ kind: "Pay", …fields }` | the same |
 */
export type AbiValue =
  | number
  | bigint
  | boolean
  | string
  | null
  | Uint8Array
  | AbiValue[]
  | Map<AbiValue, AbiValue>
  | Set<AbiValue>
  | { [field: string]: AbiValue };

/** The definitions that a type may refer to. */
export type AbiTypes = Pick<Abi, "types">;

export function isIntegerType(type: AbiType): type is IntegerType {
  return typeof type === "string" && /^(?:[ui](?:8|16|32|64|128)|u256)$/.test(type);
}

export function definitionOf({ types }: AbiTypes, name: string): AbiDefinition {
  if (Object.hasOwn(types, name)) return types[name]!;
  throw new PchainError(`The ABI does not define the type ${quote(name)}. Build it again.`);
}

/**
 * The lowest version that is safe. A reader of version 1 can pass over events and `nonPayable`, but
 * it would deploy without the init, and has no codec for an enum with data.
 */
export function versionFor({ init, types }: Pick<Abi, "init" | "types">): number {
  return init !== undefined || Object.values(types).some(({ kind }) => kind === "union") ? 2 : 1;
}

/** The fields of a class, or those of all the variants of an enum. */
export function fieldsOf(definition: AbiDefinition): AbiField[] {
  if (definition.kind === "union") return definition.variants.flatMap(({ fields }) => fields);
  return definition.kind === "struct" ? definition.fields : [];
}

/** The types directly inside `type`, without looking into a definition. */
export function innerTypes(type: AbiType): AbiType[] {
  if (typeof type === "string" || "fixedBytes" in type || "defined" in type) return [];
  if ("result" in type) return [type.result.ok, type.result.err];
  if ("map" in type) return [type.map.key, type.map.value];
  return ["array" in type ? type.array : "set" in type ? type.set : type.option];
}

/** The names of the definitions that `roots` need, at any depth. */
export function definitionsUsedBy(abi: AbiTypes, roots: AbiType[]): Set<string> {
  const names = new Set<string>();
  const pending = [...roots];
  for (const type of pending) {
    pending.push(...innerTypes(type));
    if (typeof type === "string" || !("defined" in type) || names.has(type.defined)) continue;
    names.add(type.defined);
    for (const field of fieldsOf(definitionOf(abi, type.defined))) pending.push(field.type);
  }
  return names;
}

/** A type as a contract's source spells it. */
export function formatType(type: AbiType): string {
  if (type === "bytes") return "Uint8Array";
  if (type === "address") return "Address";
  if (typeof type === "string") return type;
  if ("fixedBytes" in type) return `FixedBytes<${type.fixedBytes}>`;
  if ("array" in type) return `${formatType(type.array)}[]`;
  if ("option" in type) return `Option<${formatType(type.option)}>`;
  if ("set" in type) return `Set<${formatType(type.set)}>`;
  if ("map" in type) return `Map<${formatType(type.map.key)}, ${formatType(type.map.value)}>`;
  if ("defined" in type) return printable(type.defined);
  return `Result<${formatType(type.result.ok)}, ${formatType(type.result.err)}>`;
}

export function formatSignature({ name, parameters, returns }: AbiMethod): string {
  const list = parameters.map((parameter) => `${parameter.name}: ${formatType(parameter.type)}`);
  return printable(`${name}(${list.join(", ")}): ${returns ? formatType(returns) : "void"}`);
}

export function findMethod(abi: Abi, name: string): AbiMethod {
  const method = abi.methods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = abi.methods.map((candidate) => candidate.name);
  const guess = nearest(name, names);
  const fix = guess ? `Did you mean ${guess}?` : `It has: ${names.join(", ")}.`;
  throw new PchainError(printable(`${abi.name} has no method ${quote(name)}. ${fix}`));
}
