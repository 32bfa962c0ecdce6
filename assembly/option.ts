import { takeVariant } from "./borsh/input";
import { putByte } from "./borsh/output";
import { read } from "./borsh/read";
import { write } from "./borsh/write";
import { watchUnwrapOr } from "./fields/fallback";
import { holdsReadings, isCollection, isStoredObject } from "./fields/questions";
import { checkReading, Reading } from "./fields/readings";
import { Slot } from "./fields/slot";
import { addStandIn } from "./fields/stand-ins";
import { cast } from "./internal/blob";
import { alloc } from "./internal/heap";

/**
 * A value that may be missing, as in Rust. Unlike `T | null` it works for integers too, and
 * `Option.some<u64>(0)` is not None. For a class, `T | null` has the same encoding.
 */
export class Option<T> {
  private constructor(
    private value: T,
    private present: bool,
    private reading: Reading | null,
  ) {}

  static some<T>(value: T): Option<T> {
    const option = Option.none<T>();
    option.value = value;
    option.present = true;
    return option;
  }

  static none<T>(): Option<T> {
    return cast<Option<T>>(alloc(offsetof<Option<T>>()));
  }

  /** @internal The None of an absent entry, which it keeps in the place of a value. */
  static __absent<T>(entry: Slot): Option<T> {
    const option = Option.none<T>();
    option.value = changetype<T>(entry);
    return option;
  }

  /** @internal */
  __tie(reading: Reading): void {
    this.reading = reading;
  }

  get isSome(): bool {
    if (holdsReadings()) checkReading(this.reading);
    return this.present;
  }

  get isNone(): bool {
    return !this.isSome;
  }

  /** The value. Fails the call if there is none. */
  unwrap(): T {
    assert(this.isSome, "unwrap() of an Option that is None");
    return this.value;
  }

  /** If this None comes from storage, a fallback that is changed must be stored too. */
  unwrapOr(fallback: T): T {
    if (isCollection<T>() && !this.present) {
      addStandIn<T>(fallback, changetype<Slot>(this.value), changetype<usize>(this));
    }
    if (isStoredObject<T>() && !this.present) {
      const filled = changetype<usize>(Option.some<T>(fallback));
      watchUnwrapOr<T>(fallback, changetype<Slot>(this.value), changetype<usize>(this), filled);
    }
    return this.isSome ? this.value : fallback;
  }

  /** Whether both are None, or both hold values that are `==`. */
  @operator("==")
  equals(other: Option<T>): bool {
    return this.isSome == other.isSome && (!this.present || this.value == other.value);
  }

  @operator("!=")
  private differs(other: Option<T>): bool {
    return !this.equals(other);
  }

  /** @internal */
  __read(): void {
    if ((this.present = takeVariant(2) == 1)) this.value = read<T>();
  }

  /** @internal */
  __write(): void {
    putByte(i32(this.present));
    if (this.present) write<T>(this.value);
  }
}
