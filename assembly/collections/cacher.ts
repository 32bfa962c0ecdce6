import { assignField } from "../fields/assign";
import { getField, setField, zero } from "../fields/field";
import { detach, Slot } from "../fields/slot";

/**
 * A value that is read from storage when it is first needed, as in the Rust SDK. Every field is
 * lazy here, so a plain field of type `T` has the same key, bytes and cost.
 */
@final
export class Cacher<T> {
  private slot: Slot = detach(new Slot());

  /** @param initial What the value reads as until it is set. */
  constructor(private initial: T = zero<T>()) {}

  get(): T {
    return getField<T>(this.slot, this.initial);
  }

  set(value: T): void {
    setField<T>(this.slot, value);
  }

  /** @internal A new Cacher becomes the field. One that is a field already is copied. */
  __assignTo(field: Slot, copies: bool): void {
    const isField = this.slot.key != 0;
    assignField<T>(field, this.get(), copies || isField);
    if (!isField && field.key) this.slot = field;
  }
}
