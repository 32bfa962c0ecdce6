// A contract's storage by field name, a page at a time. docs/storage.md has the layout.
import { type Abi, type AbiLayout, type AbiType, formatType } from "../../runtime/abi/abi.js";
import { encodeValue } from "../../runtime/abi/values.js";
import { nestedPrefix, Table } from "../../runtime/contract/layout.js";
import { Refusal } from "../../runtime/devnet/http.js";
import type { Address } from "../../runtime/protocol/address.js";
import { compareBytes, concatBytes, fromHex, toHex, toUtf8 } from "../../runtime/protocol/bytes.js";
import type { WorldState } from "../../runtime/state/world-state.js";
import { readWord } from "../../runtime/workspace/typed-values.js";
import { formatLayout, tryDecode } from "../../testkit/debug/field-names.js";
import { formatRaw } from "../../testkit/format.js";
import type { Collection, Entry, Page, StoredField } from "../api.js";
import { PAGE_SIZE, pageOf, type Query, readHex, refusing } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, clipDocs, MAX_LINE } from "../text.js";

const PREVIEW_ROWS = 5;
/** The key of a nested collection goes into a URL. */
const MAX_STEP_BYTES = 1024;
const NOTHING: Uint8Array = new Uint8Array();

type CollectionLayout = Exclude<AbiLayout, { value: AbiType }>;

/** The keys that start with `prefix`, without it, from `first` on. */
export function* entriesUnder(
  state: WorldState,
  address: Address,
  prefix: Uint8Array,
  first = NOTHING,
): Generator<[rest: Uint8Array, value: Uint8Array]> {
  for (const [key, value] of state.storageEntries(address, concatBytes([prefix, first]))) {
    if (compareBytes(key.subarray(0, prefix.length), prefix) !== 0) return;
    yield [key.subarray(prefix.length), value];
  }
}

/** For keys that nothing counts or numbers. A page starts from a key. */
function pageByKey(
  entries: ReturnType<typeof entriesUnder>,
  rowOf: (key: Uint8Array, value: Uint8Array) => Entry,
  size = PAGE_SIZE,
): Page<Entry> {
  const rows: Entry[] = [];
  let last = NOTHING;
  for (const [key, value] of entries) {
    if (rows.length === size) {
      // A key can be too long for a URL, so this takes only what tells it from the one before.
      const end = key.findIndex((byte, at) => byte !== last[at]) + 1;
      return { rows, next: toHex(key.subarray(0, end)) };
    }
    rows.push(rowOf(key, value));
    last = key;
  }
  return { rows };
}

class StoredCollection {
  private readonly keyType: AbiType;
  private readonly item: AbiLayout;

  constructor(
    private readonly scene: Scene,
    private readonly contract: { address: Address; abi: Abi },
    private readonly layout: CollectionLayout,
    private readonly prefix: Uint8Array,
    /** With its accounts marked. */
    private readonly title: string,
  ) {
    const map =
      "fastMap" in layout ? layout.fastMap : "iterableMap" in layout && layout.iterableMap;
    this.keyType = map ? map.key : "u32";
    this.item = map ? map.value : (layout as { vector: AbiLayout }).vector;
  }

  /** The collection that the entry with this key holds. */
  open(key: Uint8Array): StoredCollection {
    const { scene, contract, item } = this;
    const number = this.valueAt(key);
    if ("value" in item || number?.length !== 4) {
      throw new Refusal(404, "There is no such collection. Its entry may have been removed.");
    }
    const title = `${this.title}[${scene.show(key, contract.abi, this.keyType)}]`;
    return new StoredCollection(scene, contract, item, nestedPrefix(number), title);
  }

  lookUp(word: string): Collection {
    const { abi } = this.contract;
    const value = (): unknown =>
      readWord(abi, { name: "key", type: this.keyType }, word, this.scene.addressOf);
    const key = refusing(() => encodeValue(this.keyType, value(), abi));
    return this.describe({ rows: [this.entry(key)] });
  }

  page(query?: Query, size?: number): Collection {
    const { scene, contract, layout, prefix } = this;
    if ("fastMap" in layout) {
      const entries = entriesUnder(scene.state, contract.address, prefix, query?.keys("from")[0]);
      return this.describe(pageByKey(entries, (key) => this.entry(key), size));
    }
    const total = Number(tryDecode(contract.abi, "u32", this.read() ?? NOTHING) ?? 0);
    const rowAt = (at: number): Entry => {
      const index = encodeValue("u32", at);
      if ("vector" in layout) return this.entry(index);
      return this.entry(this.read(Uint8Array.of(Table.keyByIndex), index) ?? NOTHING);
    };
    return this.describe(pageOf(total, query?.number("from"), rowAt, size));
  }

  private describe(page: Page<Entry>): Collection {
    const { scene, layout } = this;
    return {
      ...page,
      title: scene.text(this.title, MAX_LINE),
      type: clip(formatLayout(layout), MAX_LINE),
      keyType: clip(formatType(this.keyType)),
      isPartial: "fastMap" in layout && scene.node.fork !== undefined,
    };
  }

  private entry(key: Uint8Array): Entry {
    const { scene, contract, item } = this;
    const shown = scene.text(scene.show(key, contract.abi, this.keyType), MAX_LINE);
    const value = this.valueAt(key);
    if (!value) return { key: shown };
    if ("value" in item) {
      return { key: shown, value: scene.text(scene.show(value, contract.abi, item.value)) };
    }
    const step = key.length <= MAX_STEP_BYTES ? toHex(key) : undefined;
    return { key: shown, value: [clip(formatLayout(item), MAX_LINE)], step };
  }

  private valueAt(key: Uint8Array): Uint8Array | undefined {
    return this.read("iterableMap" in this.layout ? Uint8Array.of(Table.valueByKey) : NOTHING, key);
  }

  private read(...rest: Uint8Array[]): Uint8Array | undefined {
    return this.scene.state.storage(this.contract.address, concatBytes([this.prefix, ...rest]));
  }
}

export function contractOf(scene: Scene, address: Address): { address: Address; abi: Abi } {
  const abi = scene.buildOf(address)?.abi;
  if (!abi) throw new Refusal(404, "No contract with a known ABI is at this address.");
  return { address, abi };
}

export function storage(scene: Scene, query: Query): Page<StoredField> {
  const contract = contractOf(scene, query.id("address"));
  const { address, abi } = contract;
  return pageOf(abi.storage.length, query.number("from"), (index) => {
    const { name, key, layout, docs } = abi.storage[index]!;
    const type = clip(formatLayout(layout), MAX_LINE);
    const field = { index, name: clip(name), type, docs: clipDocs(docs) };
    if (!("value" in layout)) {
      const stored = new StoredCollection(scene, contract, layout, fromHex(key), clip(name));
      return { ...field, collection: stored.page(undefined, PREVIEW_ROWS) };
    }
    const bytes = scene.state.storage(address, fromHex(key));
    return { ...field, value: bytes && scene.text(scene.show(bytes, abi, layout.value)) };
  });
}

/** `path` has the keys that lead from a field to a collection inside it. */
export function collection(scene: Scene, query: Query): Collection {
  const contract = contractOf(scene, query.id("address"));
  const { name, key, layout } = contract.abi.storage[query.number("field") ?? -1] ?? {};
  if (!layout || "value" in layout) throw new Refusal(404, "The contract has no such collection.");
  const root = new StoredCollection(scene, contract, layout, fromHex(key!), clip(name!));
  const stored = query.keys("path").reduce((outer, step) => outer.open(step), root);
  const word = query.text("key");
  return word === undefined ? stored.page(query) : stored.lookUp(word);
}

export function rawStorage(scene: Scene, query: Query): Collection {
  const address = query.id("address");
  const rowOf = (key: Uint8Array, value?: Uint8Array): Entry => ({
    key: scene.text(formatRaw(key)),
    value: value && scene.text(scene.show(value)),
  });
  const word = query.text("key");
  const key = word === undefined ? undefined : rawKey(word);
  const page = key
    ? { rows: [rowOf(key, scene.state.storage(address, key))] }
    : pageByKey(entriesUnder(scene.state, address, NOTHING, query.keys("from")[0]), rowOf);
  const isPartial = scene.node.fork !== undefined;
  return {
    ...page,
    title: ["Raw storage"],
    type: "",
    keyType: "text, or 0x and hexadecimal",
    isPartial,
  };
}

function rawKey(word: string): Uint8Array {
  return word.startsWith("0x") ? readHex(word.slice(2)) : toUtf8(word);
}
