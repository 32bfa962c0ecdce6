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
import { ABI_VERSION, isIntegerType, versionFor } from "./abi.js";
import type { Abi, AbiField, AbiType, AbiTypes } from "./abi.js";
import { topicProblem } from "./events.js";

const MAX_VARIANTS = 256;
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
    const { kind, fields, variants, docs } = asObject(definition, path);
    asString(docs ?? "", `${path}.docs`);
    if (kind === "struct") this.fields(fields, `${path}.fields`);
    else if (kind === "enum") checkDistinct(asArray(variants, `${path}.variants`), path);
    else if (kind === "union") this.variants(variants, `${path}.variants`);
    else mismatch(`${path}.kind`, '"struct", "enum" or "union"', kind);
  }

  variants(list: unknown, path: string): void {
    const { length } = asArray(list, path);
    if (length < 1 || length > MAX_VARIANTS) mismatch(path, `1 to ${MAX_VARIANTS} variants`, list);
    this.named(list, path, ({ fields }, place) => {
      this.fields(fields, `${place}.fields`);
      const at = (fields as AbiField[]).findIndex(({ name }) => name === "kind");
      if (at >= 0) mismatch(`${place}.fields[${at}].name`, 'another name than "kind"', "kind");
    });
  }

  event({ fields, tag, topicFields }: JsonObject, path: string): void {
    this.fields(fields, `${path}.fields`);
    if (tag === undefined && topicFields === undefined) return;
    const isByte = Number.isInteger(tag) && Number(tag) >= 0 && Number(tag) <= 0xff;
    if (!isByte) mismatch(`${path}.tag`, "a number from 0 to 255", tag);
    if (topicFields === undefined) return;
    const listPath = `${path}.topicFields`;
    checkDistinct(asArray(topicFields, listPath), listPath);
    const known = new Set((fields as AbiField[]).map(({ name }) => name));
    const at = (topicFields as string[]).findIndex((name) => !known.has(name));
    if (at >= 0) mismatch(`${listPath}[${at}]`, "a field's name", (topicFields as string[])[at]);
  }

  method({ kind, parameters, returns, nonPayable }: JsonObject, path: string): void {
    if (nonPayable !== undefined && nonPayable !== true) {
      mismatch(`${path}.nonPayable`, "true or absent", nonPayable);
    }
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

/** Refuses what is not a type, or names a class that `abi` does not define. */
export function checkType(abi: AbiTypes, type: unknown, path: string): void {
  new AbiChecker(asObject(abi.types, "abi.types")).type(type, path);
}

/** What relates the parts of an ABI, once each has its shape. */
function checkWhole(abi: Abi): void {
  const { init, methods, events = [] } = abi;
  if (init !== undefined && !methods.some(({ name, kind }) => name === init && kind === "call")) {
    mismatch("init", 'the name of a method of the kind "call"', init);
  }
  const version = versionFor(abi);
  if (abi.abiVersion < version) {
    mismatch("abiVersion", `${version} where there is an init or a union`, abi.abiVersion);
  }
  const tags = new Set<number | undefined>();
  events.forEach((event, at) => {
    const { tag } = event;
    if (tag !== undefined && tags.has(tag)) mismatch(`events[${at}].tag`, "unique", tag);
    tags.add(tag);
    const problem = topicProblem(abi, event);
    if (problem) throw new PchainError(printable(`events[${at}] cannot be decoded. ${problem}`));
  });
}

/** Returns `json` if it is an ABI that this version can use. Fields it does not know are kept. */
export function checkAbi(json: unknown): Abi {
  const abi = asObject(json, "An ABI");
  checkVersion(abi.abiVersion, "abiVersion", ABI_VERSION);
  asString(abi.name, "name");
  asString(abi.docs ?? "", "docs");
  const types = asObject(abi.types, "types");
  const check = new AbiChecker(types);
  for (const [name, definition] of Object.entries(types)) {
    check.definition(definition, `types.${name}`);
  }
  check.named(abi.methods, "methods", (method, path) => check.method(method, path));
  if (abi.events !== undefined) {
    check.named(abi.events, "events", (event, path) => check.event(event, path));
  }
  check.named(abi.storage, "storage", ({ key, layout }, path) => {
    const isHex = /^[\da-f]*$/.test(asString(key, `${path}.key`)) && String(key).length % 2 === 0;
    if (!isHex) mismatch(`${path}.key`, "bytes in hexadecimal", key);
    check.layout(layout, `${path}.layout`);
  });
  const build = asObject(abi.build, "build");
  asString(build.wasmHash, "build.wasmHash");
  for (const part of ["toolchain", "settings", "sources"]) asObject(build[part], `build.${part}`);
  checkWhole(json as Abi);
  return json as Abi;
}
