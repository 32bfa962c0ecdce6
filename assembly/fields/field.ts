// What the accessors of a contract field call.
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import { cast } from "../internal/blob";
import { alloc, sizeOf } from "../internal/heap";
import { countOf, isMutable, Kind, kindOf, writesStorage } from "../internal/intrinsics";
import { track, trackNew } from "./objects";
import { assignsCachers } from "./questions";
import { checkBeforeStoring } from "./readings";
import { bytesOf, Slot } from "./slot";

/** What an assigned field may have in common with the place that its value comes from. */
export const enum Sharing {
  /** Any object but a group or Cacher that is a field already, which is copied. */
  Values,
  Nothing,
  /** Even those. Only for a field that lives in memory. */
  Everything,
}

/** Whether {@link current} has the field's value already, so its initialiser is not needed. */
export function holdsObject(slot: Slot): bool {
  return slot.encoder != null;
}

export function current<T>(slot: Slot): T {
  return load<T>(changetype<usize>(slot), offsetof<Slot>("object"));
}

export function getField<T>(slot: Slot, initial: T): T {
  if (kindOf<T>() == Kind.Cacher) {
    // @ts-expect-error: T is a Cacher here
    if (assignsCachers()) return initial.__ofField(slot);
    store<Slot>(changetype<usize>(initial), slot, offsetof<T>("slot"));
    return initial;
  }
  const bytes = bytesOf(slot);
  if (!isMutable<T>()) return sizeOf(bytes) ? decode<T>(bytes) : initial;
  if (slot.encoder) return current<T>(slot);
  if (sizeOf(bytes)) return track<T>(slot, decode<T>(bytes), bytes);
  // A copy, because the initialiser may name an object that other fields start from too.
  const initialBytes = encode<T>(initial);
  return track<T>(slot, decode<T>(initialBytes), initialBytes);
}

export function setField<T>(slot: Slot, value: T): void {
  writesStorage();
  checkBeforeStoring<T>(value);
  // A read costs a tenth of the write that it may save.
  bytesOf(slot);
  if (isMutable<T>()) trackNew<T>(slot, value);
  else slot.bytes = encode<T>(value);
}

/** What a field without an initialiser reads as, like Rust's `Default`. */
export function zero<T>(): T {
  if (!isReference<T>()) return <T>0;
  // All zeros is None.
  if (kindOf<T>() == Kind.Option) return cast<T>(alloc(offsetof<T>()));
  if (kindOf<T>() == Kind.Nullable) return changetype<T>(0);
  if (kindOf<T>() == Kind.String) return changetype<T>("");
  if (kindOf<T>() == Kind.Fixed) return cast<T>(alloc(countOf<T>()));
  if (kindOf<T>() == Kind.Bytes) return instantiate<T>(0);
  return instantiate<T>();
}
