// The network account's collections. Each read and write costs gas, so their number is part of the
// protocol: where one looks redundant, the network makes it too.
import { type Address, addressToBytes } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import { type Place, Slot } from "./slot.js";

export interface ItemType<T> {
  codec: c.Codec<T>;
  capacity: number;
  keyOf(item: T): Address;
}

/** A list whose items can also be found by their key. */
export class IndexMap<T> {
  protected readonly size: Slot<number>;

  constructor(
    protected readonly place: Place,
    protected readonly type: ItemType<T>,
  ) {
    this.size = new Slot(place.at(0), c.u32);
  }

  length(): number {
    return this.size.get() ?? 0;
  }

  at(index: number): T {
    return this.item(index).require();
  }

  find(key: Address): T | undefined {
    const index = this.position(key).get();
    return index === undefined ? undefined : this.item(index).get();
  }

  all(): T[] {
    return Array.from({ length: this.length() }, (_, index) => this.at(index));
  }

  /** Writes these items from the start, over whatever is there. */
  fill(items: readonly T[]): void {
    items.forEach((item, index) => this.put(index, item));
    this.size.set(items.length);
  }

  clear(): void {
    this.all().forEach((item, index) => this.erase(index, this.type.keyOf(item)));
    this.size.set(0);
  }

  protected position(key: Address): Slot<number> {
    return new Slot(this.place.at(1, addressToBytes(key)), c.u32);
  }

  protected item(index: number): Slot<T> {
    return new Slot(this.place.at(2, c.serialize(c.u32, index)), this.type.codec);
  }

  protected put(index: number, item: T): void {
    this.position(this.type.keyOf(item)).set(index);
    this.item(index).set(item);
  }

  protected erase(index: number, key: Address): void {
    this.position(key).delete();
    this.item(index).delete();
  }
}

export interface RankedType<T> extends ItemType<T> {
  compare(a: T, b: T): number;
}

/** A binary min-heap of limited size: when it is full, the weakest item makes room. */
export class IndexHeap<T> extends IndexMap<T> {
  constructor(
    place: Place,
    protected override readonly type: RankedType<T>,
  ) {
    super(place, type);
  }

  /** Returns undefined if the heap is full of stronger items. */
  insert(item: T): { evicted?: T } | undefined {
    const before = this.length();
    const weakest = before > 0 ? this.at(0) : undefined;
    const isFull = before === this.type.capacity;
    if (isFull && this.type.compare(item, weakest!) < 0) return undefined;
    if (isFull) this.removeWeakest();
    const index = this.length();
    this.put(index, item);
    this.size.set(index + 1);
    this.siftUp(index);
    return { evicted: isFull ? weakest : undefined };
  }

  /** Replaces the item that has the same key, unless the two rank the same. */
  update(item: T): void {
    const length = this.length();
    const index = this.position(this.type.keyOf(item)).get() ?? length;
    if (index >= length) return;
    const change = this.type.compare(item, this.at(index));
    if (change !== 0) this.put(index, item);
    this.sift(index, length, change);
  }

  remove(key: Address): void {
    const length = this.length();
    const index = this.position(key).get() ?? length;
    if (index >= length) return;
    if (index === 0) this.removeWeakest();
    else if (index === length - 1) this.removeLast(index, key);
    else this.sift(index, length - 1, this.replaceWithLast(index, length));
  }

  private removeWeakest(): void {
    const length = this.length();
    const weakest = this.at(0);
    if (length === 1) return this.removeLast(0, this.type.keyOf(weakest));
    this.replaceWithLast(0, length);
    this.siftDown(0, length - 1);
  }

  private removeLast(index: number, key: Address): void {
    this.erase(index, key);
    this.size.set(index);
  }

  /** Returns how the new item at `index` compares with the old one. */
  private replaceWithLast(index: number, length: number): number {
    const [removed, last] = [this.at(index), this.at(length - 1)];
    this.removeLast(length - 1, this.type.keyOf(removed));
    this.put(index, last);
    return this.type.compare(last, removed);
  }

  private sift(index: number, length: number, change: number): void {
    if (change > 0) this.siftDown(index, length);
    else if (change < 0) this.siftUp(index);
  }

  private siftDown(index: number, length: number): void {
    for (;;) {
      let weakest = index;
      for (const child of [2 * index + 1, 2 * index + 2]) {
        if (child < length && this.type.compare(this.at(child), this.at(weakest)) < 0) {
          weakest = child;
        }
      }
      if (weakest === index) return;
      this.swap(index, this.at(index), weakest, this.at(weakest));
      index = weakest;
    }
  }

  private siftUp(index: number): void {
    while (index > 0) {
      const parent = (index - 1) >> 1;
      const [item, above] = [this.at(index), this.at(parent)];
      if (this.type.compare(item, above) >= 0) return;
      this.swap(index, item, parent, above);
      index = parent;
    }
  }

  private swap(first: number, firstItem: T, second: number, secondItem: T): void {
    this.put(first, secondItem);
    this.put(second, firstItem);
  }
}
