// Objects that were decoded from storage and may be changed in place.
import { encode } from "../borsh/write";
import { Blob, EMPTY, same } from "../internal/blob";
import { atEndOfCall } from "./lifecycle";
import { isSaved, Slot } from "./slot";

export type Encoder = (object: usize) => Blob;

// Where no code sets these, the optimiser removes all the code that they guard.
export let tracksObjects = false;
export let isView = false;

export function beginView(): void {
  isView = true;
}

export function encoderOf<T>(): Encoder {
  return (object: usize): Blob => encode<T>(changetype<T>(object));
}

/** Saves `object` into the slot later, if its encoding then differs from `snapshot`. */
export function trackWith(slot: Slot, object: usize, encoder: Encoder, snapshot: Blob): void {
  tracksObjects = true;
  slot.object = object;
  slot.encoder = encoder;
  slot.snapshot = snapshot;
}

export function track<T>(slot: Slot, value: T, snapshot: Blob): T {
  trackWith(slot, changetype<usize>(value), encoderOf<T>(), snapshot);
  return value;
}

/** Saves `value` into the slot later, as it is by then. */
export function trackNew<T>(slot: Slot, value: T): void {
  track<T>(slot, value, EMPTY);
}

@unmanaged
class Watch {
  constructor(
    public object: usize,
    public encoder: Encoder,
    public snapshot: Blob,
    public absentEntry: Slot | null,
    public writes: u32,
  ) {}
}

/**
 * Fails the call if `object`, which nothing will save, has changed by its end. For the fallback of
 * an absent entry, writing that entry or storing the object lifts the ban.
 */
export function forbidChanges(object: usize, encoder: Encoder, absentEntry: Slot | null): void {
  const writes = absentEntry ? absentEntry.writes : 0;
  const watch = new Watch(object, encoder, encoder(object), absentEntry, writes);
  atEndOfCall(changetype<usize>(watch), checkWatch);
}

function checkWatch(pointer: usize): void {
  const watch = changetype<Watch>(pointer);
  const entry = watch.absentEntry;
  if (entry && (entry.writes != watch.writes || isView)) return;
  assert(
    same(watch.encoder(watch.object), watch.snapshot) || (entry && isSaved(watch.object)),
    entry
      ? "The fallback of getOr() was changed but never stored. Store it with set()"
      : "A value was changed after a re-entrant call replaced it. Read it again after calling out",
  );
}
