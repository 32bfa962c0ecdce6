import { takeVariant } from "./borsh/input";
import { putByte } from "./borsh/output";
import { read } from "./borsh/read";
import { write } from "./borsh/write";
import { watchUnwrapOr } from "./fields/fallback";
import { isStoredObject } from "./fields/questions";
import { cast } from "./internal/blob";
import { alloc } from "./internal/heap";

/**
 * A value or an error, as in Rust. Returning an error does not fail the call: its writes are kept.
 */
export class Result<T, E> {
  private constructor(
    private value: T,
    private error: E,
    private succeeded: bool,
  ) {}

  static ok<T, E>(value: T): Result<T, E> {
    const result = cast<Result<T, E>>(alloc(offsetof<Result<T, E>>()));
    result.value = value;
    result.succeeded = true;
    return result;
  }

  static err<T, E>(error: E): Result<T, E> {
    const result = cast<Result<T, E>>(alloc(offsetof<Result<T, E>>()));
    result.error = error;
    return result;
  }

  get isOk(): bool {
    return this.succeeded;
  }

  get isErr(): bool {
    return !this.isOk;
  }

  /** The value. Fails the call if this is an error. */
  unwrap(): T {
    assert(this.isOk, "unwrap() of a Result that is an error");
    return this.value;
  }

  /** If this error is stored, a fallback that is changed must be stored too. */
  unwrapOr(fallback: T): T {
    if (isStoredObject<T>() && !this.succeeded) {
      const filled = changetype<usize>(Result.ok<T, E>(fallback));
      watchUnwrapOr<T>(fallback, null, changetype<usize>(this), filled);
    }
    return this.isOk ? this.value : fallback;
  }

  /** The error. Fails the call if there is none. */
  unwrapErr(): E {
    assert(this.isErr, "unwrapErr() of a Result that is not an error");
    return this.error;
  }

  /** @internal Borsh numbers Err 0 and Ok 1. */
  __read(): void {
    if ((this.succeeded = takeVariant(2) == 1)) this.value = read<T>();
    else this.error = read<E>();
  }

  /** @internal */
  __write(): void {
    putByte(i32(this.succeeded));
    if (this.succeeded) write<T>(this.value);
    else write<E>(this.error);
  }
}
