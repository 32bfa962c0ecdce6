// An ABI may come from anyone, so all that the codecs trust is checked.
import { PchainError } from "../protocol/errors.js";
import {
  asArray,
  asObject,
  asString,
  checkVersion,
  isObject,
  mismatch,
} from "../protocol/json-shape.js";
import type { JsonObject } from "../protocol/json-shape.js";
import { printable, quote } from "../protocol/text.js";
import { type Abi, ABI_VERSION, type AbiType, isIntegerType } from "./abi.js";

const PLAIN_TYPES: unknown[] = ["bool", "string", "bytes", "address"];

/** The one field of an object such as `{ "array": … }`. */
function variantOf(value: unknown): [string, unknown] | [] {
  const entries = isObject(value) ? Object.entries(value) : [];
  return entries.length === 1 ? entries[0]! : [];
}

function checkDistinct(names: unknown[], path: string): void {
  const seen = new Set<string>();
  for (const name of names.map((each) => asString(each, `A name in ${path}`))) {
    if (seen.has(name)) throw new PchainError(printable(`${path} has ${quote(name)} twice.`));
    seen.add(name);
  }
}

class AbiChecker {
  constructor(private readonly types: JsonObject) {}

  type(type: unknown, path: string): void {
    if (PLAIN_TYPES.includes(type) || isIntegerType(type as AbiType)) return;
    const [kind, inner] = variantOf(type);
    const innerPath = `${path}.${kind}`;
    if (kind === "array" || kind === "option" || kind === "set") {
      this.type(inner, innerPath);
    } else if (kind === "result" || kind === "map") {
      for (const part of kind === "map" ? ["key", "value"] : ["ok", "err"]) {
        this.type(asObject(inner, innerPath)[part], `${innerPath}.${part}`);
      }
    } else if (kind === "fixedBytes") {
      if (!Number.isSafeInteger(inner) || Number(inner) < 0) mismatch(innerPath, "a size", inner);
    } else if (kind === "defined") {
      const isKnown = Object.hasOwn(this.types, asString(inner, innerPath));
      if (!isKnown) mismatch(innerPath, 'the name of an entry of "types"', inner);
    } else mismatch(path, "a type", type);
  }

  /** A list of objects with distinct names. */
  named(list: unknown, path: string, check: (item: JsonObject, path: string) => void): void {
    const items = asArray(list, path).map((item, at) => asObject(item, `${path}[${at}]`));
    const names = items.map(({ name }) => name);
    checkDistinct(names, path);
    items.forEach((item, at) => {
      asString(item.docs ?? "", `${path}[${at}].docs`);
      check(item, `${path}[${at}]`);
    });
  }

  fields(list: unknown, path: string): void {
    this.named(list, path, ({ type }, place) => this.type(type, `${place}.type`));
  }

  definition(definition: unknown, path: string): void {
    const { kind, fields, variants } = asObject(definition, path);
    if (kind === "struct") this.fields(fields, `${path}.fields`);
    else if (kind === "enum") checkDistinct(asArray(variants, `${path}.variants`), path);
    else mismatch(`${path}.kind`, '"struct" or "enum"', kind);
  }

  method({ kind, parameters, returns }: JsonObject, path: string): void {
    if (kind !== "call" && kind !== "view") mismatch(`${path}.kind`, '"call" or "view"', kind);
    this.fields(parameters, `${path}.parameters`);
    if (returns !== undefined) this.type(returns, `${path}.returns`);
  }

  layout(layout: unknown, path: string): void {
    const [kind, inner] = variantOf(layout);
    const innerPath = `${path}.${kind}`;
    if (kind === "value") this.type(inner, innerPath);
    else if (kind === "vector") this.layout(inner, innerPath);
    else if (kind === "fastMap" || kind === "iterableMap") {
      const { key, value } = asObject(inner, innerPath);
      this.type(key, `${innerPath}.key`);
      this.layout(value, `${innerPath}.value`);
    } else mismatch(path, "a storage layout", layout);
  }
}

/** Returns `json` if it is an ABI that this version can use. Fields it does not know are kept. */
export function checkAbi(json: unknown): Abi {
  const abi = asObject(json, "An ABI");
  checkVersion(abi.abiVersion, "abiVersion", ABI_VERSION);
  asString(abi.name, "name");
  const types = asObject(abi.types, "types");
  const check = new AbiChecker(types);
  for (const [name, definition] of Object.entries(types)) {
    check.definition(definition, `types.${name}`);
  }
  check.named(abi.methods, "methods", (method, path) => check.method(method, path));
  check.named(abi.storage, "storage", ({ key, layout }, path) => {
    const isHex = /^[\da-f]*$/.test(asString(key, `${path}.key`)) && String(key).length % 2 === 0;
    if (!isHex) mismatch(`${path}.key`, "bytes in hexadecimal", key);
    check.layout(layout, `${path}.layout`);
  });
  const build = asObject(abi.build, "build");
  asString(build.wasmHash, "build.wasmHash");
  for (const part of ["toolchain", "settings", "sources"]) asObject(build[part], `build.${part}`);
  return json as Abi;
}
