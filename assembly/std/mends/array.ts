// Whatever shortens an array clears the places that it frees. The originals do not, so an array
// that grew again by `length` or a far index showed the removed items.
// This also sees the imports of any-array.ts.
import { sortedCopy } from "pchain-as/assembly/internal/items";

export class Array<T> {
  set length(length: i32) {
    ensureCapacity(changetype<usize>(this), length, alignof<T>(), false);
    const freed = max(this.length_ - length, 0);
    memory.fill(this.dataStart + bytesOf<T>(length), 0, bytesOf<T>(freed));
    this.length_ = length;
  }

  pop(): T {
    assert(this.length_, E_EMPTYARRAY);
    const item = this[this.length_ - 1];
    memory.fill(this.dataStart + bytesOf<T>(--this.length_), 0, sizeof<T>());
    return item;
  }

  shift(): T {
    assert(this.length_, E_EMPTYARRAY);
    const item = this[0];
    const size = bytesOf<T>(--this.length_);
    memory.copy(this.dataStart, this.dataStart + sizeof<T>(), size);
    memory.fill(this.dataStart + size, 0, sizeof<T>());
    return item;
  }

  splice(start: i32, deleteCount: i32 = i32.MAX_VALUE): Array<T> {
    start = clampIndex(start, this.length_);
    const count = min(max(deleteCount, 0), this.length_ - start);
    const gap = this.dataStart + bytesOf<T>(start);
    const removed = __newArray(count, alignof<T>(), idof<Array<T>>(), gap);
    this.length_ -= count;
    const rest = bytesOf<T>(this.length_ - start);
    memory.copy(gap, gap + bytesOf<T>(count), rest);
    memory.fill(gap + rest, 0, bytesOf<T>(count));
    return changetype<Array<T>>(removed);
  }

  /** The comparator may move or shorten the array. Its capacity never shrinks. */
  sort(comparator: (a: T, b: T) => i32 = COMPARATOR<T>()): Array<T> {
    const count = this.length_;
    const sorted = sortedCopy<T>(this.dataStart, count, comparator);
    memory.copy(this.dataStart, sorted, bytesOf<T>(count));
    this.length_ = max(this.length_, count);
    return this;
  }

  /** The original's sum of the lengths can overflow. */
  flat(): T {
    if (!isArray<T>()) ERROR("flat() needs an array of arrays.");
    const alignment = alignof<valueof<T>>();
    let size: u64 = 0;
    for (let index = 0; index < this.length_; index++) {
      const part = changetype<Array<valueof<T>> | null>(unchecked(this[index]));
      if (part) size += (<u64>part.length_) << alignment;
    }
    assert(size <= BLOCK_MAXSIZE, E_INVALIDLENGTH);
    const joined = __newArray(<i32>(size >> alignment), alignment, idof<T>());
    let next = changetype<Array<valueof<T>>>(joined).dataStart;
    for (let index = 0; index < this.length_; index++) {
      const part = changetype<Array<valueof<T>> | null>(unchecked(this[index]));
      if (!part) continue;
      memory.copy(next, part.dataStart, part.length_ << alignment);
      next += part.length_ << alignment;
    }
    // A subclass needs room for its own fields.
    return changetype<T>(
      offsetof<T>() > offsetof<i32[]>() ? __renew(joined, offsetof<T>()) : joined,
    );
  }
}
