// One stored value of a collection, by its whole key. A value that cannot change in place goes
// straight to and from storage. Any other gets a slot, so that every read gives the same object.
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import { watchGetOr } from "../fields/fallback";
import { current } from "../fields/field";
import { track, trackNew } from "../fields/objects";
import { holdsReadings, meetsOtherWrites, watchesUnwrapOr } from "../fields/questions";
import { checkBeforeStoring, checkReading, Reading, readingOf, untie } from "../fields/readings";
import { bytesOf, forgetObject, newSlot, openSlot, readKey, Slot, writeKey } from "../fields/slot";
import { addStandIn } from "../fields/stand-ins";
import { Blob, cast, EMPTY, hashOf, same } from "../internal/blob";
import { alloc, reserve, sizeOf } from "../internal/heap";
import { isMutable, Kind, kindOf, writesStorage } from "../internal/intrinsics";
import { Option } from "../option";
import { loadNested, releaseNested, storeNested } from "./nested";

const BUCKETS = 256;
let buckets: usize = 0;

function slotFor(key: Blob): Slot {
  if (!buckets) buckets = reserve(BUCKETS * sizeof<usize>());
  const bucket = buckets + (hashOf(key) % BUCKETS) * sizeof<usize>();
  const first = load<Slot | null>(bucket);
  for (let known = first; known;) {
    if (same(known.key, key)) return known;
    known = changetype<Slot | null>(known.link);
  }
  const slot = newSlot();
  slot.key = key;
  slot.link = changetype<usize>(first);
  store<Slot>(bucket, slot);
  return slot;
}

/** Zero if the entry is absent, and otherwise what {@link valueOf} needs. */
function find<V>(key: Blob): usize {
  if (!isMutable<V>()) {
    const bytes = readKey(key);
    return sizeOf(bytes) ? bytes : 0;
  }
  const slot = slotFor(key);
  return slot.encoder || sizeOf(bytesOf(slot)) ? changetype<usize>(slot) : 0;
}

function valueOf<V>(found: usize): V {
  if (!isMutable<V>()) return decode<V>(found);
  const slot = changetype<Slot>(found);
  if (slot.encoder) return current<V>(slot);
  if (kindOf<V>() == Kind.Collection) return loadNested<V>(slot);
  return track<V>(slot, decode<V>(slot.bytes), slot.bytes);
}

export function hasEntry<V>(key: Blob): bool {
  return find<V>(key) != 0;
}

function findPresent<V>(key: Blob): usize {
  const found = find<V>(key);
  assert(found, "An entry is missing from a collection. Was its key overwritten by storage.set?");
  return found;
}

/** An entry that is known to be there. */
export function requireEntry<V>(key: Blob): V {
  return valueOf<V>(findPresent<V>(key));
}

export function getEntry<V>(key: Blob): Option<V> {
  const found = find<V>(key);
  const option = found ? Option.some<V>(valueOf<V>(found)) : noneFor<V>(key);
  if (isMutable<V>() && holdsReadings()) option.__tie(readingOf(key, found != 0));
  return option;
}

/** A key and its value, as `entries()` lists them. */
export class Entry<K, V> {
  constructor(
    public readonly key: K,
    private item: V,
  ) {}

  private reading: Reading | null = null;

  /** @internal Without the constructor, so that a contract with no readings pays nothing. */
  static __listed<K, V>(listed: K, key: Blob): Entry<K, V> {
    const found = findPresent<V>(key);
    const item = valueOf<V>(found);
    const entry = cast<Entry<K, V>>(alloc(offsetof<Entry<K, V>>()));
    store<K>(changetype<usize>(entry), listed, offsetof<Entry<K, V>>("key"));
    entry.item = item;
    if (isMutable<V>() && holdsReadings()) entry.reading = readingOf(key, true);
    return entry;
  }

  get value(): V {
    if (holdsReadings()) checkReading(this.reading);
    return this.item;
  }
}

function noneFor<V>(key: Blob): Option<V> {
  if (!isMutable<V>()) return Option.none<V>();
  return watchesUnwrapOr() ? Option.__absent<V>(slotFor(key)) : Option.none<V>();
}

export function getEntryOr<V>(key: Blob, fallback: V): V {
  const found = find<V>(key);
  if (found) return valueOf<V>(found);
  if (kindOf<V>() == Kind.Collection) {
    // It has its own check for changes that are never stored.
    if (meetsOtherWrites()) addStandIn<V>(fallback, slotFor(key), 0);
  } else if (isMutable<V>()) {
    watchGetOr<V>(fallback, slotFor(key));
  }
  return fallback;
}

function releaseEntry<V>(key: Blob): void {
  const found = find<V>(key);
  if (found) releaseNested<V>(valueOf<V>(found));
}

export function setEntry<V>(key: Blob, value: V): void {
  if (!isMutable<V>()) {
    writeKey(key, encode<V>(value));
    return;
  }
  writesStorage();
  checkBeforeStoring<V>(value);
  untie(key);
  const slot = slotFor(key);
  slot.writes++;
  if (kindOf<V>() == Kind.Collection) {
    releaseEntry<V>(key);
    storeNested<V>(slot, value);
  } else {
    // No encoding is empty, so taking the key for absent makes sure of the write without a read.
    if (!slot.bytes) openSlot(slot, EMPTY);
    trackNew<V>(slot, value);
  }
}

export function deleteEntry<V>(key: Blob): void {
  if (isMutable<V>()) {
    untie(key);
    if (kindOf<V>() == Kind.Collection) releaseEntry<V>(key);
    const slot = slotFor(key);
    slot.writes++;
    if (slot.bytes) slot.bytes = slot.stored = EMPTY;
    else openSlot(slot, EMPTY);
    forgetObject(slot);
  }
  writeKey(key, EMPTY);
}
