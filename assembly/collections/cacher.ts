import { getField, setField, Sharing, zero } from "../fields/field";
import { detach, newSlot, Slot } from "../fields/slot";
import { copyOf } from "./nested";

/**
 * A value that is read from storage when it is first needed, as in the Rust SDK. Every field is
 * lazy here, so a plain field of type `T` has the same key, bytes and cost.
 */
@final
export class Cacher<T> {
  private slot: Slot = detach(newSlot());

  /** @param initial What the value reads as until it is set. */
  constructor(private initial: T = zero<T>()) {}

  get(): T {
    return getField<T>(this.slot, this.initial);
  }

  set(value: T): void {
    setField<T>(this.slot, value);
  }

  /** @internal The field's one Cacher, so that an assignment can find it. This is its initialiser. */
  __ofField(field: Slot): Cacher<T> {
    if (!field.link) {
      const cacher = new Cacher<T>(this.initial);
      cacher.slot = field;
      field.link = changetype<usize>(cacher);
    }
    return changetype<Cacher<T>>(field.link);
  }

  /** @internal As with a group, the old Cacher keeps its value, and a new one becomes the field. */
  __assignTo(field: Slot, sharing: Sharing): void {
    if (field.link == changetype<usize>(this)) return;
    const copies = this.slot.key != 0 && sharing != Sharing.Everything;
    const successor = copies ? new Cacher<T>(copyOf<T>(this.get())) : this;
    if (field.key) {
      if (field.link) changetype<Cacher<T>>(field.link).moveTo(detach(newSlot()));
      successor.moveTo(field);
    }
    field.link = changetype<usize>(successor);
  }

  private moveTo(slot: Slot): void {
    setField<T>(slot, this.get());
    this.slot = slot;
  }
}
