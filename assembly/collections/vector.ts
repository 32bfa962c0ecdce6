import { endOutput, putU32 } from "../borsh/output";
import { Blob } from "../internal/blob";
import { deleteEntry, requireEntry, setEntry } from "./entry";
import { locationOf, newCollection } from "./location";
import { copyOf } from "./nested";

/**
 * A list whose items are read and written one at a time, so its cost does not grow with its length.
 *
 * @example
 * ```ts
 * names: Vector<string> = new Vector<string>();
 * this.names.push("Ada");
 * const first = this.names[0];
 * ```
 */
@final
export class Vector<T> {
  [key: i32]: T;

  constructor() {
    return newCollection<Vector<T>>();
  }

  get length(): i32 {
    return locationOf(this).count;
  }

  /** Appends `item` and returns the new length. */
  push(item: T): i32 {
    locationOf(this).prepareWrite();
    const index = this.length;
    locationOf(this).setCount(index + 1);
    setEntry<T>(this.keyOf(index), item);
    return index + 1;
  }

  /** Removes the last item and returns it. Fails the call if there is none. */
  pop(): T {
    assert(this.length, "The Vector is empty");
    const item = this.getItem(this.length - 1);
    this.truncate(this.length - 1);
    return item;
  }

  /** Deletes every item from storage, at the cost of a write each. */
  clear(): void {
    this.truncate(0);
  }

  /** Reads every item. */
  toArray(): T[] {
    const items: T[] = [];
    for (let index = 0; index < this.length; index++) items.push(this.getItem(index));
    return items;
  }

  @operator("[]")
  private getItem(index: i32): T {
    return requireEntry<T>(this.existingKey(index));
  }

  @operator("[]=")
  private setItem(index: i32, item: T): void {
    setEntry<T>(this.existingKey(index), item);
  }

  private truncate(length: i32): void {
    for (let index = this.length; index > length;) deleteEntry<T>(this.keyOf(--index));
    locationOf(this).setCount(length);
  }

  private existingKey(index: i32): Blob {
    assert(<u32>index < <u32>this.length, `Index ${index} is outside a Vector of ${this.length}`);
    return this.keyOf(index);
  }

  private keyOf(index: i32): Blob {
    locationOf(this).beginKey();
    putU32(index);
    return endOutput();
  }

  /** @internal Copies or moves the items of `source` into this empty Vector. */
  __fill(source: Vector<T>, copies: bool): void {
    const items = source.toArray();
    if (!copies) source.clear();
    for (let index = 0; index < items.length; index++) {
      this.push(copies ? copyOf<T>(items[index]) : items[index]);
    }
  }

  /** @internal */
  __discard(): void {
    this.clear();
  }
}
