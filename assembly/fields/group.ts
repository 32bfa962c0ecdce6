// An object of a `@contractField` class holds only the address of its slots, one per field. Those
// of a contract field have keys; those of an object made with `new` live in memory.
import { reserve } from "../internal/heap";
import { Kind, kindOf } from "../internal/intrinsics";
import { current, Sharing } from "./field";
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
  const copies = isField<T>(value);
  const kept = looseGroup<T>(old, Sharing.Everything);
  // @ts-expect-error: T is a @contractField class
  old.__fill(value, copies ? Sharing.Nothing : Sharing.Values);

  const successor = copies ? instantiate<T>() : value;
  setSlots<T>(successor, slotsOf<T>(old));
  setSlots<T>(old, slotsOf<T>(kept));
  slot.object = changetype<usize>(successor);
}

/** A slot in memory only refers to its group, which may since have become a field elsewhere. */
export function referToGroup<T>(slot: Slot, value: T, sharing: Sharing): void {
  const copies = sharing != Sharing.Everything && isField<T>(value);
  slot.object = changetype<usize>(copies ? looseGroup<T>(value, Sharing.Nothing) : value);
}

function isField<T>(group: T): bool {
  return slotAt(slotsOf<T>(group), 0).key != 0;
}

function looseGroup<T>(source: T, sharing: Sharing): T {
  const group = instantiate<T>();
  // @ts-expect-error: T is a @contractField class
  group.__fill(source, sharing);
  return group;
}
