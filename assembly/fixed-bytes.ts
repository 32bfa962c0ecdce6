import { cast, compare, copyAsBytes, copyOf, sameOrBothNull } from "./internal/blob";
import { alloc, sizeOf } from "./internal/heap";
import { countOf } from "./internal/intrinsics";
import { encodeBase64 } from "./internal/base64";

/** What Address and FixedBytes share: bytes that never change and compare by value. */
export abstract class ByteValue<T> {
  /** The byte at an index. */
  [key: i32]: u8;

  get length(): i32 {
    return <i32>sizeOf(changetype<usize>(this));
  }

  /** A copy of the bytes. */
  toBytes(): Uint8Array {
    return copyAsBytes(changetype<usize>(this));
  }

  /** Base64url without padding, as ParallelChain prints addresses and hashes. */
  toString(): string {
    return encodeBase64(changetype<usize>(this), true);
  }

  @operator("[]")
  private at(index: i32): u8 {
    assert(<u32>index < <u32>this.length, "Index out of range");
    return load<u8>(changetype<usize>(this) + index);
  }

  @operator("==")
  equals(other: T): bool {
    return sameOrBothNull(changetype<usize>(this), changetype<usize>(other));
  }

  @operator("!=")
  private differs(other: T): bool {
    return !this.equals(other);
  }

  @operator("<")
  private precedes(other: T): bool {
    return compare(changetype<usize>(this), changetype<usize>(other)) < 0;
  }

  @operator(">")
  private follows(other: T): bool {
    return compare(changetype<usize>(this), changetype<usize>(other)) > 0;
  }

  @operator("<=")
  private doesNotFollow(other: T): bool {
    return !this.follows(other);
  }

  @operator(">=")
  private doesNotPrecede(other: T): bool {
    return !this.precedes(other);
  }
}

export function fixedFrom<T>(start: usize, size: usize): T {
  assert(size == <usize>countOf<T>(), `Expected ${countOf<T>()} bytes, got ${size}`);
  return cast<T>(copyOf(start, size));
}

/**
 * Exactly `N` bytes, encoded with no length, like Rust's `[u8; N]`.
 *
 * @example const hash = FixedBytes.from<32>(crypto.sha256(secret));
 */
@final
export class FixedBytes<N extends number> extends ByteValue<FixedBytes<N>> {
  /** Keeps different sizes apart in editors. */
  private size(): N {
    return unreachable();
  }

  /** `N` zeros. */
  constructor() {
    super();
    return cast<FixedBytes<N>>(alloc(countOf<FixedBytes<N>>()));
  }

  /** Fails the call unless there are exactly `N` bytes. */
  static from<N extends number>(bytes: Uint8Array): FixedBytes<N> {
    return fixedFrom<FixedBytes<N>>(bytes.dataStart, bytes.length);
  }
}
