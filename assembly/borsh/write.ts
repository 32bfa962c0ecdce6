import { append, appendBlob, Blob } from "../internal/blob";
import { alloc, reserve } from "../internal/heap";
import { countOf, Kind, kindOf, requireBorsh } from "../internal/intrinsics";
import { sortedKeys } from "./order";
import { beginOutput, endOutput, putByte, putU32, resumeOutput } from "./output";
import { putText } from "./text";

export function encode<T>(value: T): Blob {
  requireBorsh<T>();
  if (kindOf<T>() == Kind.Fixed) return changetype<usize>(value);
  if (kindOf<T>() == Kind.Integer) {
    const bytes = alloc(sizeof<T>());
    store<T>(bytes, value);
    return bytes;
  }
  beginOutput();
  write<T>(value);
  return endOutput();
}

/** Appends the Borsh encoding of `value` to the output. */
export function write<T>(value: T): void {
  if (kindOf<T>() == Kind.Integer) {
    store<T>(reserve(sizeof<T>()), value);
  } else if (kindOf<T>() == Kind.Bool) {
    putByte(value ? 1 : 0);
  } else if (kindOf<T>() == Kind.Enum) {
    assert(<u32>value < <u32>countOf<T>(), "The number is not a variant of its enum");
    putByte(<i32>value);
  } else if (kindOf<T>() == Kind.String) {
    putText(changetype<string>(value));
  } else if (kindOf<T>() == Kind.Bytes) {
    const bytes = changetype<Uint8Array>(value);
    putU32(bytes.length);
    append(bytes.dataStart, bytes.length);
  } else if (kindOf<T>() == Kind.Fixed) {
    appendBlob(changetype<usize>(value));
  } else if (kindOf<T>() == Kind.Nullable) {
    putByte(i32(changetype<usize>(value) != 0));
    if (changetype<usize>(value)) write<nonnull<T>>(changetype<nonnull<T>>(value));
  } else if (kindOf<T>() == Kind.Array) {
    // @ts-expect-error: T is an array here
    writeArray(value);
  } else if (kindOf<T>() == Kind.Map) {
    // @ts-expect-error: T is a Map here
    writeMap(value);
  } else if (kindOf<T>() == Kind.Set) {
    // @ts-expect-error: T is a Set here
    writeSet(value);
  } else {
    // @ts-expect-error: the other kinds have the method
    value.__write();
  }
}

function writeArray<T>(items: T[]): void {
  putU32(items.length);
  for (let index = 0; index < items.length; index++) write<T>(items[index]);
}

function writeMap<K, V>(map: Map<K, V>): void {
  const written = endOutput();
  const keys = sortedKeys<K>(map.keys());
  resumeOutput(written);
  putU32(keys.length);
  for (let index = 0; index < keys.length; index++) {
    write<K>(keys[index]);
    write<V>(map.get(keys[index]));
  }
}

function writeSet<K>(set: Set<K>): void {
  const written = endOutput();
  const keys = sortedKeys<K>(set.values());
  resumeOutput(written);
  writeArray<K>(keys);
}
