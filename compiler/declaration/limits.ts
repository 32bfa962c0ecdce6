// What an ABI can describe, and a contract's source cannot.
import { definitionOf, definitionsUsedBy, fieldsOf, innerTypes } from "../../runtime/abi/abi.js";
import type { AbiMethod, AbiType, AbiTypes } from "../../runtime/abi/abi.js";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import { quote } from "../../runtime/protocol/text.js";

const MAX_FIXED_BYTES = 65_536;
const MAX_VARIANTS = 256;
/** Of a method's name, in bytes, and of its parameters. */
const MAX_LENGTH = 255;

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** The members that a @useContract class has anyway, and words that would be read as modifiers. */
const TAKEN = `constructor withAmount toString
  abstract declare override private protected public readonly static`.split(/\s+/);

export function typesOf({ parameters, returns }: AbiMethod): AbiType[] {
  return [...parameters.map(({ type }) => type), ...(returns ? [returns] : [])];
}

/** Why a @useContract class cannot have the method. Its name is what is sent, so it has to stay. */
export function obstacleTo(abi: AbiTypes, method: AbiMethod): string | undefined {
  const { name, parameters } = method;
  const isFree = IDENTIFIER.test(name) && !TAKEN.includes(name) && !name.startsWith("__");
  if (!isFree || toUtf8(name).length > MAX_LENGTH) return "no method there can have its name";
  if (parameters.length > MAX_LENGTH) return `it has over ${MAX_LENGTH} parameters`;

  const types = typesOf(method);
  for (const used of definitionsUsedBy(abi, types)) {
    const definition = definitionOf(abi, used);
    const { length } = definition.kind === "struct" ? definition.fields : definition.variants;
    if (length === 0) return `the type ${quote(used)} is empty`;
    if (definition.kind !== "struct" && length > MAX_VARIANTS) {
      return `the type ${quote(used)} has over ${MAX_VARIANTS} variants`;
    }
    for (const field of fieldsOf(definition)) types.push(field.type);
  }
  for (const type of types) {
    types.push(...innerTypes(type));
    if (typeof type === "string") continue;
    if ("fixedBytes" in type && (type.fixedBytes < 1 || type.fixedBytes > MAX_FIXED_BYTES)) {
      return `there is no FixedBytes<${type.fixedBytes}>`;
    }
    const key = "map" in type ? type.map.key : "set" in type ? type.set : undefined;
    if (key && !isKey(abi, key)) return "it has a Map or Set whose keys do not compare by value";
  }
  return undefined;
}

function isKey(abi: AbiTypes, type: AbiType): boolean {
  if (typeof type === "string") return type !== "bytes";
  if ("defined" in type) return definitionOf(abi, type.defined).kind === "enum";
  return "fixedBytes" in type;
}
