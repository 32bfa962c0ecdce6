// Collections as the values of other collections. Each belongs to one entry at a time.
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import { atEndOfCall } from "../fields/lifecycle";
import { outdateReadings } from "../fields/readings";
import { countStale } from "../fields/renew";
import { forgetObject, inUse, Slot, trackWith } from "../fields/slot";
import { Blob, EMPTY, same } from "../internal/blob";
import { Kind, kindOf } from "../internal/intrinsics";
import { locationOf, newCollection, Place } from "./location";

function encodeNumber(collection: usize): Blob {
  return encode<u32>(locationOf<usize>(collection).number);
}

function attach(slot: Slot, collection: usize): void {
  const location = locationOf<usize>(collection);
  location.place = Place.Nested;
  location.home = slot;
  slot.bytes = encodeNumber(collection);
  trackWith(slot, collection, encodeNumber, slot.bytes);
}

export function loadNested<C>(slot: Slot): C {
  const collection = newCollection<C>();
  locationOf<C>(collection).setNumber(decode<u32>(slot.bytes));
  attach(slot, changetype<usize>(collection));
  return collection;
}

/** A collection that has no place moves in. One that has is copied. */
export function storeNested<C>(slot: Slot, collection: C): void {
  const place = locationOf<C>(collection).place;
  if (place != Place.Loose && place != Place.Released) collection = copyOf<C>(collection);
  locationOf<C>(collection).prepareWrite();
  attach(slot, changetype<usize>(collection));
}

/** Clearing waits for the end of the call, so that what was popped or replaced can still be used. */
export function releaseNested<C>(collection: C): void {
  const location = locationOf<C>(collection);
  location.place = Place.Released;
  location.home = null;
  atEndOfCall(changetype<usize>(collection), (released: usize): void => {
    // @ts-expect-error: C is a collection
    if (locationOf<usize>(released).place == Place.Released) changetype<C>(released).__discard();
  });
}

/**
 * What `renewValue` is to other values. If the entry no longer has this collection, the objects
 * that were read from it are gone too, even those of a FastMap, whose keys are still there.
 */
export function renewNested(slot: Slot): void {
  if (slot.encoder != encodeNumber || same(encodeNumber(slot.object), slot.snapshot)) return;
  const location = locationOf<usize>(slot.object);
  forgetObject(slot);
  for (let entry = inUse; entry;) {
    if (location.ownsNested(entry.key)) entry.snapshot = EMPTY;
    entry = entry.nextInUse;
  }
  outdateReadings(location.header.key);
  countStale();
}

/** An equal value that shares nothing with the original. */
export function copyOf<T>(value: T): T {
  if (kindOf<T>() != Kind.Collection) return decode<T>(encode<T>(value));
  const copy = newCollection<T>();
  // @ts-expect-error: T is a collection
  copy.__fill(value, true);
  return copy;
}
