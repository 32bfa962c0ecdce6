import { assignCollection } from "../collections/assign";
import { copyOf } from "../collections/nested";
import { isMutable, Kind, kindOf } from "../internal/intrinsics";
import { setField } from "./field";
import { assignGroup } from "./group";
import { Slot } from "./slot";

/** With `copies`, the field shares no object with `value`. */
export function assignField<T>(slot: Slot, value: T, copies: bool = false): void {
  if (kindOf<T>() == Kind.Group) assignGroup<T>(slot, value);
  else if (kindOf<T>() == Kind.Collection) assignCollection<T>(slot, value);
  // @ts-expect-error: T is a Cacher here
  else if (kindOf<T>() == Kind.Cacher) value.__assignTo(slot, copies);
  else setField<T>(slot, isMutable<T>() && copies ? copyOf<T>(value) : value);
}
