import { Blob, cast, copyAsBytes, copyOf } from "../internal/blob";
import { alloc, sizeOf } from "../internal/heap";
import {
  countOf,
  hasVariants,
  Kind,
  kindOf,
  needsClassIds,
  requireBorsh,
} from "../internal/intrinsics";
import { closeInput, openInput, take, takeBlob, takeCount, takeVariant } from "./input";
import { precedes } from "./order";
import { decodeUtf8 } from "./text";
import { takeEmptyVariant } from "./variants";

export function decode<T>(bytes: Blob): T {
  requireBorsh<T>();
  // The commonest types need no reader, which many contracts can then do without.
  if (kindOf<T>() == Kind.Integer) {
    assert(sizeOf(bytes) == sizeof<T>(), "Malformed Borsh: the size does not match the type");
    return load<T>(bytes);
  }
  if (kindOf<T>() == Kind.Bool) {
    const byte = decode<u8>(bytes);
    assert(byte < 2, "Malformed Borsh: a bool is neither 0 nor 1");
    return <T>byte;
  }
  if (kindOf<T>() == Kind.String) {
    assert(
      <u64>sizeOf(bytes) == <u64>load<u32>(bytes) + 4,
      "Malformed Borsh: the size does not match the type",
    );
    return changetype<T>(decodeUtf8(bytes + 4));
  }
  if (kindOf<T>() == Kind.Fixed && !needsClassIds()) {
    assert(
      sizeOf(bytes) == <usize>countOf<T>(),
      "Malformed Borsh: the size does not match the type",
    );
    return changetype<T>(bytes);
  }
  openInput(bytes);
  const value = read<T>();
  closeInput();
  return value;
}

/** Takes one value from the input. Any encoding but the canonical one fails the call. */
export function read<T>(): T {
  if (kindOf<T>() == Kind.Integer) return load<T>(take(sizeof<T>()));
  if (kindOf<T>() == Kind.Bool) return <T>takeVariant(2);
  if (kindOf<T>() == Kind.Enum) return <T>takeVariant(countOf<T>());
  if (kindOf<T>() == Kind.Fixed) return cast<T>(copyOf(take(countOf<T>()), countOf<T>()));
  if (kindOf<T>() == Kind.String) return changetype<T>(decodeUtf8(takeBlob()));
  if (kindOf<T>() == Kind.Bytes) return changetype<T>(copyAsBytes(takeBlob()));
  if (kindOf<T>() == Kind.Nullable) {
    return changetype<T>(takeVariant(2) ? changetype<usize>(read<nonnull<T>>()) : 0);
  }
  if (kindOf<T>() == Kind.Option || kindOf<T>() == Kind.Result || kindOf<T>() == Kind.Struct) {
    // The constructor is skipped: every field is about to be filled in.
    const value = hasVariants<T>() ? takeEmptyVariant<T>() : cast<T>(alloc(offsetof<T>()));
    // @ts-expect-error: these kinds have the method
    value.__read();
    return value;
  }
  const container = instantiate<T>();
  // @ts-expect-error: T is an array here
  if (kindOf<T>() == Kind.Array) readArray(container);
  // @ts-expect-error: T is a Map here
  else if (kindOf<T>() == Kind.Map) readMap(container);
  // @ts-expect-error: T is a Set here
  else readSet(container);
  return container;
}

function readArray<T>(items: T[]): void {
  for (let left = takeCount(); left; left--) items.push(read<T>());
}

function readMap<K, V>(map: Map<K, V>): void {
  let left = takeCount();
  if (!left) return;
  for (let key = read<K>(); ; key = readKeyAfter<K>(key)) {
    map.set(key, read<V>());
    if (!--left) return;
  }
}

function readSet<K>(set: Set<K>): void {
  let left = takeCount();
  if (!left) return;
  for (let key = read<K>(); ; key = readKeyAfter<K>(key)) {
    set.add(key);
    if (!--left) return;
  }
}

function readKeyAfter<K>(previous: K): K {
  const key = read<K>();
  assert(precedes<K>(previous, key), "Malformed Borsh: keys are repeated or out of order");
  return key;
}
