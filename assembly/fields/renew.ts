// Compares an object that the contract may hold with a fresh decoding of its stored value. The parts
// that are equal move into the fresh object, and so stay in use. The others become stale.
import { encode } from "../borsh/write";
import { same } from "../internal/blob";
import { isMutable, Kind, kindOf } from "../internal/intrinsics";
import { Option } from "../option";
import { Result } from "../result";
import { bearerOf, isStale, markStale } from "./stale";

/** How many objects and nested collections have become stale. */
export let staleCount = 0;
/** Whether the objects that are being visited are no longer stored at all. */
let isGone = false;

export function countStale(): void {
  staleCount++;
}

/** Makes all of `value` stale, with no successor. */
export function retire<T>(value: T): void {
  if (!isMutable<T>()) return;
  const wasGone = isGone;
  isGone = true;
  keeps<T>(value, value);
  isGone = wasGone;
}

/** Whether `old` can go on standing for the stored value, which is `fresh`. */
export function keeps<T>(old: T, fresh: T): bool {
  if (!isReference<T>()) return old == fresh;
  if (!isMutable<T>()) return encodesAlike<T>(old, fresh);
  if (kindOf<T>() == Kind.Nullable) {
    return keepsNullable<nonnull<T>>(changetype<usize>(old), changetype<usize>(fresh));
  }
  const bearer = bearerOf<T>(old);
  if (!keepsParts<T>(old, fresh) || isGone) {
    // An object that was stored in two places may have changed in both.
    markStale(bearer, isGone || isStale(bearer) ? 0 : bearerOf<T>(fresh));
    countStale();
  }
  return !isStale(bearer);
}

/** The same for the part of each that is at `offset`. If it is kept, `fresh` takes it over. */
export function keepsPart<T>(old: usize, fresh: usize, offset: usize): bool {
  const part = load<T>(old + offset);
  if (!keeps<T>(part, load<T>(fresh + offset))) return false;
  store<T>(fresh + offset, part);
  return true;
}

function encodesAlike<T>(a: T, b: T): bool {
  return same(encode<T>(a), encode<T>(b));
}

function keepsNullable<T>(old: usize, fresh: usize): bool {
  if (!old) return !fresh;
  if (fresh) return keeps<T>(changetype<T>(old), changetype<T>(fresh));
  retire<T>(changetype<T>(old));
  return false;
}

function keepsParts<T>(old: T, fresh: T): bool {
  // @ts-expect-error: T is a @borsh class here
  if (kindOf<T>() == Kind.Struct) return old.__keepsFields(changetype<usize>(fresh));
  // @ts-expect-error: T is an array here
  if (kindOf<T>() == Kind.Array) return keepsItems(old, fresh);
  // @ts-expect-error: T is a Map here
  if (kindOf<T>() == Kind.Map) return keepsEntries(old, fresh);
  // @ts-expect-error: T is an Option here
  if (kindOf<T>() == Kind.Option) return keepsOption(old, fresh);
  // @ts-expect-error: T is a Result here
  if (kindOf<T>() == Kind.Result) return keepsResult(old, fresh);
  // Bytes and Sets have no parts that can change.
  return encodesAlike<T>(old, fresh);
}

function keepsItems<T>(old: T[], fresh: T[]): bool {
  let isKept = old.length == fresh.length;
  for (let index = 0; index < old.length; index++) {
    if (index >= fresh.length) retire<T>(old[index]);
    else if (!keepsPart<T>(old.dataStart, fresh.dataStart, index * sizeof<T>())) isKept = false;
  }
  return isKept;
}

function keepsEntries<K, V>(old: Map<K, V>, fresh: Map<K, V>): bool {
  const keys = old.keys();
  let kept = 0;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const value = old.get(key);
    if (!fresh.has(key)) {
      retire<V>(value);
    } else if (keeps<V>(value, fresh.get(key))) {
      fresh.set(key, value);
      kept++;
    }
  }
  return kept == old.size && kept == fresh.size;
}

function keepsOption<T>(old: Option<T>, fresh: Option<T>): bool {
  if (old.isNone) return fresh.isNone;
  if (fresh.isSome) {
    const offset = offsetof<Option<T>>("value");
    return keepsPart<T>(changetype<usize>(old), changetype<usize>(fresh), offset);
  }
  retire<T>(old.unwrap());
  return false;
}

function keepsResult<T, E>(old: Result<T, E>, fresh: Result<T, E>): bool {
  if (old.isOk != fresh.isOk) {
    if (old.isOk) retire<T>(old.unwrap());
    else retire<E>(old.unwrapErr());
    return false;
  }
  const from = changetype<usize>(old);
  const to = changetype<usize>(fresh);
  if (old.isOk) return keepsPart<T>(from, to, offsetof<Result<T, E>>("value"));
  return keepsPart<E>(from, to, offsetof<Result<T, E>>("error"));
}
