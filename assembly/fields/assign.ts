import { assignCollection } from "../collections/assign";
import { Kind, kindOf } from "../internal/intrinsics";
import { setField } from "./field";
import { assignGroup } from "./group";
import { Slot } from "./slot";

export function assignField<T>(slot: Slot, value: T): void {
  if (kindOf<T>() == Kind.Group) assignGroup<T>(slot, value);
  else if (kindOf<T>() == Kind.Collection) assignCollection<T>(slot, value);
  // @ts-expect-error: T is a Cacher here
  else if (kindOf<T>() == Kind.Cacher) setField(slot, value.get());
  else setField<T>(slot, value);
}
