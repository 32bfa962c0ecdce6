import { asBytes, Blob, cast, copyOf } from "../internal/blob";
import { alloc, sizeOf } from "../internal/heap";
import { countOf, Kind, kindOf, requireBorsh } from "../internal/intrinsics";
import { closeInput, openInput, take, takeCount, takeU32, takeVariant } from "./input";
import { precedes } from "./order";
import { decodeUtf8 } from "./text";

export function decode<T>(bytes: Blob): T {
  requireBorsh<T>();
  openInput(bytes, bytes + sizeOf(bytes));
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
  if (kindOf<T>() == Kind.String) {
    const size = takeU32();
    return changetype<T>(decodeUtf8(take(size), size));
  }
  if (kindOf<T>() == Kind.Bytes) {
    const size = takeU32();
    return changetype<T>(asBytes(copyOf(take(size), size)));
  }
  if (kindOf<T>() == Kind.Nullable) {
    return changetype<T>(takeVariant(2) ? changetype<usize>(read<nonnull<T>>()) : 0);
  }
  if (kindOf<T>() == Kind.Option || kindOf<T>() == Kind.Result || kindOf<T>() == Kind.Struct) {
    // The constructor is skipped: every field is about to be filled in.
    const value = cast<T>(alloc(offsetof<T>()));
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
