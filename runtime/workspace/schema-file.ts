// pchain_client's schema file: fields of { "argument_name"?, "argument_type" }, where a type that
// is a list of fields is a struct.
import type { AbiType } from "../abi/abi.js";
import { asObject, asString } from "../protocol/json-shape.js";
import { readJsonFile } from "./json.js";
import { parseRustType } from "./rust-type.js";

export interface SchemaField {
  /** The path from the top, such as `Person.friends[0]`. */
  name: string;
  type: AbiType;
}

function flatten(fields: unknown[], parent: string): SchemaField[] {
  return fields.flatMap((field, index) => {
    const place = `${parent}[${index}]`;
    const { argument_name, argument_type } = asObject(field, `Field ${place}`);
    const own = asString(argument_name ?? "", `The argument_name of ${place}`);
    const name = !own ? place : parent ? `${parent}.${own}` : own;
    if (Array.isArray(argument_type)) return flatten(argument_type, name);
    return { name, type: parseRustType(argument_type, `The argument_type of ${name}`) };
  });
}

/** The fields in the order of their bytes. */
export function readSchemaFile(path: string): SchemaField[] {
  return readJsonFile(path, (json) => flatten(Array.isArray(json) ? json : [json], ""));
}
