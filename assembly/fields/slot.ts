// A slot is one storage key as the running call sees it. It is read on first use, and written when
// the call ends or calls out, if it changed. A slot may hold a decoded object that the contract can
// change in place; saving encodes it again and compares.
import * as env from "../env";
import { Blob, EMPTY, OUT, reply, same } from "../internal/blob";
import { reserve, sizeOf } from "../internal/heap";
import { contractFieldCount } from "../internal/intrinsics";

export type Encoder = (object: usize) => Blob;

/** The compiler lays out the slots of contract fields itself, setting `key` and `object`. */
@unmanaged
export class Slot {
  /** Zero for a slot that lives in memory only. */
  key: Blob = 0;
  object: usize = 0;
  /** What storage holds. */
  stored: Blob = 0;
  /** What storage is to hold. Zero until the slot is first used. */
  bytes: Blob = 0;
  nextInUse: Slot | null = null;
  /** Set while `object` is a value that may change in place. */
  encoder: Encoder | null = null;
  /** The encoding of `object` when it was last looked at. */
  snapshot: Blob = 0;
  /** For an entry of a collection: how often it has been set or deleted in this call. */
  writes: u32 = 0;
  /** For an entry, the next slot in its bucket. For a Cacher field, its Cacher. */
  link: usize = 0;
}

/** New memory is zero already, so this is `new Slot()` without a store for each field. */
export function newSlot(): Slot {
  return changetype<Slot>(reserve(offsetof<Slot>()));
}

export let inUse: Slot | null = null;

// Where no code sets these, the optimiser removes all the code that they guard.
export let tracksObjects = false;
export let isView = false;

export function beginView(): void {
  isView = true;
}

export function slotAt(slots: usize, index: i32): Slot {
  return changetype<Slot>(slots + index * offsetof<Slot>());
}

/** The stored value, which is EMPTY if the key is absent. */
export function readKey(key: Blob): Blob {
  env.get(key, sizeOf(key), OUT);
  return reply();
}

/** Writing EMPTY deletes the key. */
export function writeKey(key: Blob, value: Blob): void {
  env.set(key, sizeOf(key), value, sizeOf(value));
}

/** Puts a new slot to use, taking it on trust that storage holds `stored`. */
export function openSlot(slot: Slot, stored: Blob): void {
  slot.nextInUse = inUse;
  inUse = slot;
  slot.bytes = slot.stored = stored;
}

export function bytesOf(slot: Slot): Blob {
  if (!slot.bytes) openSlot(slot, readKey(slot.key));
  return slot.bytes;
}

/** Saves `object` into the slot later, if its encoding then differs from `snapshot`. */
export function trackWith(slot: Slot, object: usize, encoder: Encoder, snapshot: Blob): void {
  tracksObjects = true;
  slot.object = object;
  slot.encoder = encoder;
  slot.snapshot = snapshot;
}

export function saveSlots(): void {
  if (!contractFieldCount()) return;
  for (let slot = inUse; slot; slot = slot.nextInUse) {
    if (tracksObjects) noticeChange(slot);
    const bytes = slot.bytes;
    // Most slots were only read, and comparing addresses is much cheaper.
    if (bytes != slot.stored) {
      if (!same(bytes, slot.stored)) writeKey(slot.key, (slot.stored = bytes));
    }
  }
}

function noticeChange(slot: Slot): void {
  const encoder = slot.encoder;
  if (!encoder) return;
  const encoded = encoder(slot.object);
  if (same(encoded, slot.snapshot)) return;
  assert(!isView, "A @view changed a stored value in place. Change a copy, or use @call");
  slot.bytes = slot.snapshot = encoded;
}

export function isSaved(object: usize): bool {
  for (let slot = inUse; slot;) {
    if (slot.encoder && slot.object == object) return true;
    slot = slot.nextInUse;
  }
  return false;
}

export function forgetObject(slot: Slot): void {
  slot.encoder = null;
  slot.object = 0;
}

/** Gives a slot that has no key somewhere to keep its value. */
export function detach(slot: Slot): Slot {
  slot.bytes = EMPTY;
  return slot;
}
