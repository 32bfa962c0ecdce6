// For both Array and StaticArray. The originals read items without a check, so they hand on the
// nulls of an array that is not filled yet as objects, and items that a callback has removed.
// Only the bodies are used, so the parameters have the originals' names.
import { bytesOf, clampIndex, copyItems, isHole } from "pchain-as/assembly/internal/items";

export class AnyArray<T> {
  indexOf(value: T, fromIndex: i32 = 0): i32 {
    for (let index = clampIndex(fromIndex, this.length); index < this.length; index++) {
      const item = unchecked(this[index]);
      if (!isHole<T>(item) && item == value) return index;
    }
    return -1;
  }

  lastIndexOf(value: T, fromIndex: i32 = this.length): i32 {
    const last = fromIndex < 0 ? this.length + fromIndex : min(fromIndex, this.length - 1);
    for (let index = last; index >= 0; index--) {
      const item = unchecked(this[index]);
      if (!isHole<T>(item) && item == value) return index;
    }
    return -1;
  }

  findIndex(fn: (value: T, index: i32, array: this) => bool): i32 {
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      if (fn(this[index], index, this)) return index;
    }
    return -1;
  }

  findLastIndex(fn: (value: T, index: i32, array: this) => bool): i32 {
    for (let index = this.length; (index = min(index, this.length) - 1) >= 0;) {
      if (fn(this[index], index, this)) return index;
    }
    return -1;
  }

  some(fn: (value: T, index: i32, array: this) => bool): bool {
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      if (fn(this[index], index, this)) return true;
    }
    return false;
  }

  every(fn: (value: T, index: i32, array: this) => bool): bool {
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      if (!fn(this[index], index, this)) return false;
    }
    return true;
  }

  forEach(fn: (value: T, index: i32, array: this) => void): void {
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      fn(this[index], index, this);
    }
  }

  /** Fails if the callback removes items that are still to come, which would leave holes. */
  map<U>(fn: (value: T, index: i32, array: this) => U): Array<U> {
    const count = this.length;
    const mapped = changetype<Array<U>>(__newArray(count, alignof<U>(), idof<Array<U>>()));
    for (let index = 0; index < count; index++) {
      store<U>(mapped.dataStart + bytesOf<U>(index), fn(this[index], index, this));
    }
    return mapped;
  }

  filter(fn: (value: T, index: i32, array: this) => bool): Array<T> {
    const kept = changetype<Array<T>>(__newArray(0, alignof<T>(), idof<Array<T>>()));
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      const item = this[index];
      if (fn(item, index, this)) kept.push(item);
    }
    return kept;
  }

  reduce<U>(fn: (total: U, value: T, index: i32, array: this) => U, initialValue: U): U {
    let total = initialValue;
    for (let index = 0, count = this.length; index < min(count, this.length); index++) {
      total = fn(total, this[index], index, this);
    }
    return total;
  }

  reduceRight<U>(fn: (total: U, value: T, index: i32, array: this) => U, initialValue: U): U {
    let total = initialValue;
    for (let index = this.length; (index = min(index, this.length) - 1) >= 0;) {
      total = fn(total, this[index], index, this);
    }
    return total;
  }

  /** The original takes a range that ends before it starts for a huge one. */
  copyWithin(target: i32, start: i32, end: i32 = i32.MAX_VALUE): this {
    const data = isArray<this>() ? changetype<Array<T>>(this).dataStart : changetype<usize>(this);
    copyItems<T>(data, this.length, target, start, end);
    return this;
  }
}
