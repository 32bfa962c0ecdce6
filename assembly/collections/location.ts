// All the keys of a collection start with its prefix. For a field that is the field's key. Any
// other collection gets a number that is never used again, and the prefix ff ++ u32(number); the
// collection that holds it stores that number as its value. So a removed collection's entries
// cannot come back, and keys stay short at any depth.
import { beginOutput, endOutput, putByte, putU32 } from "../borsh/output";
import { encode } from "../borsh/write";
import { atEndOfCall } from "../fields/lifecycle";
import { bytesOf, newSlot, readKey, Slot, writeKey } from "../fields/slot";
import { appendBlob, Blob, cast, EMPTY } from "../internal/blob";
import { sizeOf } from "../internal/heap";

const NESTED: u8 = 0xff;

export const enum Place {
  /** The compiler lays these out itself, so this one is zero. */
  Field,
  /** Made with `new`, and not stored anywhere yet. */
  Loose,
  /** The value of the entry `home`. */
  Nested,
  /** Removed from its entry. It is cleared when the call ends, unless it is stored again. */
  Released,
  /** Its field was assigned another collection. */
  Replaced,
}

// Where no code sets this, the optimiser removes the checks that it guards.
let beyondFields = false;

/** What a Vector, FastMap or IterableMap is in memory. Those classes only add methods to it. */
export class Location {
  /** Its key is the prefix, and its value the number of entries, where that is kept. */
  header: Slot = headerOf(0);
  place: Place = Place.Loose;
  /** Zero until the first write. Nothing is ever stored under number zero. */
  number: u32 = 0;
  home: Slot | null = null;

  constructor() {
    beyondFields = true;
  }

  checkCurrent(): void {
    if (!beyondFields) return;
    const home = this.home;
    assert(
      this.place != Place.Replaced && (!home || home.object == changetype<usize>(this)),
      "This collection was replaced, by an assignment or a re-entrant call. Read it again",
    );
  }

  /** Starts a key of this collection in the output. */
  beginKey(): void {
    this.checkCurrent();
    beginOutput();
    appendBlob(this.header.key);
  }

  /** Whether `key` has the prefix of this collection, which is not a field. */
  ownsNested(key: Blob): bool {
    return load<u8>(key) == NESTED && sizeOf(key) > 5 && load<u32>(key, 1) == this.number;
  }

  prepareWrite(): void {
    if (beyondFields && this.place == Place.Loose && !this.number) {
      this.setNumber(takeNumber());
      atEndOfCall(changetype<usize>(this), checkStored);
    }
  }

  setNumber(number: u32): void {
    this.number = number;
    this.header = headerOf(number);
  }

  get count(): i32 {
    this.checkCurrent();
    // An absent count reads the zeros that follow the empty blob.
    return load<i32>(bytesOf(this.header));
  }

  /** Call after reading `count`, which opens the header. */
  setCount(count: i32): void {
    assert(count >= 0, "The collection is full");
    this.header.bytes = count ? encode<i32>(count) : EMPTY;
    // An emptied collection has nothing to lose by not being stored.
    if (beyondFields && !count && this.place == Place.Loose) this.setNumber(0);
  }
}

function headerOf(number: u32): Slot {
  const header = newSlot();
  beginOutput();
  putByte(NESTED);
  putU32(number);
  header.key = endOutput();
  return header;
}

/** The last number given out is kept under the key ff 00. */
function takeNumber(): u32 {
  const key = encode<u16>(NESTED);
  const number = load<u32>(readKey(key)) + 1;
  assert(number, "The contract has made too many nested collections");
  writeKey(key, encode<u32>(number));
  return number;
}

function checkStored(pointer: usize): void {
  const location = changetype<Location>(pointer);
  assert(
    location.place != Place.Loose || !location.number,
    "A new collection was filled but never stored. Assign it to a field or set() it in another",
  );
}

export function newCollection<C>(): C {
  return cast<C>(changetype<usize>(new Location()));
}

export function locationOf<C>(collection: C): Location {
  return changetype<Location>(collection);
}
