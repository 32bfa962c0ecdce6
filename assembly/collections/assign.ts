import { current } from "../fields/field";
import { Slot } from "../fields/slot";
import { locationOf, newCollection, Place } from "./location";

/**
 * Gives a Vector or IterableMap field the entries of `value`. A collection that has no place
 * becomes the field; one that has is copied. The field's old collection can no longer be used.
 */
export function assignCollection<C>(slot: Slot, value: C): void {
  // @ts-expect-error: asks the compiler whether there is such a method
  if (!isDefined(value.clear)) {
    ERROR(
      "A FastMap field cannot be assigned, because its old entries cannot be listed and deleted. Delete them by key, or use an IterableMap.",
    );
    return;
  }
  const old = current<C>(slot);
  if (changetype<usize>(old) == changetype<usize>(value)) return;
  const place = locationOf<C>(value).place;
  const moves = place == Place.Loose || place == Place.Released;

  // @ts-expect-error: C is a collection
  old.clear();
  // @ts-expect-error: C is a collection
  old.__fill(value, !moves);
  locationOf<C>(old).place = Place.Replaced;

  const successor = moves ? value : newCollection<C>();
  const location = locationOf<C>(successor);
  location.header = slot;
  location.place = Place.Field;
  slot.object = changetype<usize>(successor);
}
