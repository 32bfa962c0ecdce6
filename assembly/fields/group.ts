// An object of a `@contractField` class holds only the address of its slots, one per field. Those
// of a contract field have keys; those of an object made with `new` live in memory.
import { reserve } from "../internal/heap";
import { Kind, kindOf } from "../internal/intrinsics";
import { current } from "./field";
import { detach, Slot, slotAt } from "./slot";

export function newSlots(count: i32): usize {
  const slots = reserve(count * offsetof<Slot>());
  for (let index = 0; index < count; index++) detach(slotAt(slots, index));
  return slots;
}

export function prepareLooseField<T>(slots: usize, index: i32): usize {
  if (kindOf<T>() == Kind.Group) slotAt(slots, index).object = changetype<usize>(instantiate<T>());
  if (kindOf<T>() == Kind.Collection) {
    ERROR(
      "A @contractField that holds a collection exists only as a field, so it cannot be made or assigned whole. Set its fields one by one.",
    );
  }
  return slots;
}

function slotsOf<T>(group: T): usize {
  return load<usize>(changetype<usize>(group));
}

function setSlots<T>(group: T, slots: usize): void {
  store<usize>(changetype<usize>(group), slots);
}

/**
 * Assigns as JavaScript would: the old object keeps its values, and a new one becomes the field.
 * An object that is another field already is copied.
 */
export function assignGroup<T>(slot: Slot, value: T): void {
  const old = current<T>(slot);
  if (changetype<usize>(old) == changetype<usize>(value)) return;
  const isField = slotAt(slotsOf<T>(value), 0).key != 0;
  const kept = instantiate<T>();
  // @ts-expect-error: T is a @contractField class
  kept.__copy(old, false);
  // @ts-expect-error: T is a @contractField class
  old.__copy(value, isField);

  const successor = isField ? instantiate<T>() : value;
  setSlots<T>(successor, slotsOf<T>(old));
  setSlots<T>(old, slotsOf<T>(kept));
  slot.object = changetype<usize>(successor);
}
