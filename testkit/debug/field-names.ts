// Reads a storage key as the field or entry that it is: `balances[alice]`, `tags.length`.
import { formatType } from "../../runtime/abi/abi.js";
import type { Abi, AbiLayout, AbiType } from "../../runtime/abi/abi.js";
import { type AbiValue, decodeValue } from "../../runtime/abi/values.js";
import { ENTERED_KEY, INITIALISED_KEY, NESTED_COUNTER_KEY } from "../../runtime/contract/layout.js";
import { nestedPrefix, Table } from "../../runtime/contract/layout.js";
import { fromHex, toHex } from "../../runtime/protocol/bytes.js";
import { DecodeError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { formatRaw, type NameOf } from "../format.js";
import { formatTyped } from "./typed-format.js";

interface Place {
  name: string;
  layout: AbiLayout;
}

const count = (name: string): Place => ({ name, layout: { value: "u32" } });
const flag = (name: string): Place => ({ name, layout: { value: "u8" } });

export class FieldNames {
  /** By the key of a field, or the prefix of a nested collection, in hexadecimal. */
  private readonly roots = new Map<string, Place>();

  constructor(
    private readonly abi: Abi | undefined,
    private readonly nameOf: NameOf,
  ) {
    if (!abi) return;
    this.roots.set(toHex(NESTED_COUNTER_KEY), count("(nested collections)"));
    this.roots.set(toHex(INITIALISED_KEY), flag("(@init has run)"));
    this.roots.set(toHex(ENTERED_KEY), flag("(@nonReentrant lock)"));
    for (const { name, key, layout } of abi.storage) {
      this.roots.set(toHex(fromHex(key)), { name: printable(name), layout });
    }
  }

  /** Only the entry that holds a nested collection says where it is. Returns whether that was news. */
  learn(key: Uint8Array, value: Uint8Array | undefined): boolean {
    const place = value?.length === 4 ? this.find(key) : undefined;
    if (!place || "value" in place.layout) return false;
    const prefix = toHex(nestedPrefix(value!));
    return !this.roots.has(prefix) && Boolean(this.roots.set(prefix, place));
  }

  name(key: Uint8Array): string {
    return this.find(key)?.name ?? formatRaw(key);
  }

  value(key: Uint8Array, value: Uint8Array | undefined): string {
    if (!value?.length) return "nothing";
    const layout = this.find(key)?.layout;
    if (layout && !("value" in layout)) return `collection ${this.show("u32", value)}`;
    return (layout && this.show(layout.value, value)) ?? formatRaw(value);
  }

  private find(key: Uint8Array): Place | undefined {
    const hex = toHex(key);
    for (const [prefix, root] of this.roots) {
      const place = hex.startsWith(prefix) && this.within(root, key.subarray(prefix.length / 2));
      if (place) return place;
    }
    return undefined;
  }

  private within({ name, layout }: Place, rest: Uint8Array): Place | undefined {
    const entry = (
      type: AbiType,
      key: Uint8Array,
      item: AbiLayout,
      at = name,
    ): Place | undefined => {
      const shown = this.show(type, key);
      return shown === undefined ? undefined : { name: `${at}[${shown}]`, layout: item };
    };
    const isRoot = rest.length === 0;
    if ("value" in layout) return isRoot ? { name, layout } : undefined;
    if ("fastMap" in layout) return entry(layout.fastMap.key, rest, layout.fastMap.value);
    if ("vector" in layout)
      return isRoot ? count(`${name}.length`) : entry("u32", rest, layout.vector);
    if (isRoot) return count(`${name}.size`);
    const { key: type, value } = layout.iterableMap;
    const key = rest.subarray(1);
    if (rest[0] === Table.keyByIndex) return entry("u32", key, { value: type }, `${name}.keys`);
    if (rest[0] === Table.indexByKey) return entry(type, key, { value: "u32" }, `${name}.indices`);
    return rest[0] === Table.valueByKey ? entry(type, key, value) : undefined;
  }

  private show(type: AbiType, bytes: Uint8Array): string | undefined {
    const value = tryDecode(this.abi!, type, bytes);
    return value === undefined ? undefined : formatTyped(this.abi!, type, value, this.nameOf);
  }
}

/** Undefined if the bytes are not of this type, as those of raw storage or a bad call may be. */
export function tryDecode(abi: Abi, type: AbiType, bytes: Uint8Array): AbiValue | undefined {
  try {
    return decodeValue(type, bytes, abi);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

/** A field's type as its source spells it. */
export function formatLayout(layout: AbiLayout): string {
  if ("value" in layout) return formatType(layout.value);
  if ("vector" in layout) return `Vector<${formatLayout(layout.vector)}>`;
  const [kind, { key, value }] =
    "fastMap" in layout ? ["FastMap", layout.fastMap] : ["IterableMap", layout.iterableMap];
  return `${kind}<${formatType(key)}, ${formatLayout(value)}>`;
}
