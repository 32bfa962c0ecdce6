import { assignCollection } from "../collections/assign";
import { copyOf } from "../collections/nested";
import { isMutable, Kind, kindOf } from "../internal/intrinsics";
import { setField, Sharing } from "./field";
import { assignGroup, referToGroup } from "./group";
import { Slot } from "./slot";

export function assignField<T>(slot: Slot, value: T): void {
  if (kindOf<T>() == Kind.Group) assignGroup<T>(slot, value);
  else assignMember<T>(slot, value, Sharing.Values);
}

/** For a field of a group, which may be one that lives in memory. */
export function assignMember<T>(slot: Slot, value: T, sharing: Sharing): void {
  if (kindOf<T>() == Kind.Group) {
    if (slot.key) assignGroup<T>(slot, value);
    else referToGroup<T>(slot, value, sharing);
  } else if (kindOf<T>() == Kind.Collection) {
    assignCollection<T>(slot, value);
  } else if (kindOf<T>() == Kind.Cacher) {
    // @ts-expect-error: T is a Cacher here
    value.__assignTo(slot, sharing);
  } else {
    setField<T>(slot, isMutable<T>() && sharing == Sharing.Nothing ? copyOf<T>(value) : value);
  }
}
