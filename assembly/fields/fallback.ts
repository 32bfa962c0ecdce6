// A change to a stored value is saved, so one to the fallback for a missing value must not vanish
// quietly. The call fails at its end if the fallback has changed and nothing was done about it.
import { decode } from "../borsh/read";
import { Blob, copyOf, same } from "../internal/blob";
import { sizeOf } from "../internal/heap";
import { atEndOfCall } from "./lifecycle";
import { encoderOf } from "./objects";
import { Encoder, inUse, isSaved, isView, Slot } from "./slot";
import { bearerOf, isStale, setChecking } from "./stale";
import { addStandIn } from "./stand-ins";

@unmanaged
class Watch {
  snapshot: Blob;
  writes: u32;

  /** @param entry The entry that was absent, if the value is one. */
  constructor(
    public fallback: usize,
    public encoder: Encoder,
    public entry: Slot | null,
  ) {
    this.snapshot = encoder(fallback);
    this.writes = entry ? entry.writes : 0;
  }

  /** Whether the fallback has changed, and its entry was neither set nor deleted. */
  get isAtRisk(): bool {
    const entry = this.entry;
    if (isView || (entry && entry.writes != this.writes)) return false;
    setChecking(false);
    const encoded = this.encoder(this.fallback);
    setChecking(true);
    return !same(encoded, this.snapshot);
  }
}

export function watchGetOr<T>(fallback: T, entry: Slot): void {
  addStandIn<T>(fallback, entry, 0);
  const watch = new Watch(changetype<usize>(fallback), encoderOf<T>(), entry);
  atEndOfCall(changetype<usize>(watch), checkGetOr);
}

function checkGetOr(pointer: usize): void {
  const watch = changetype<Watch>(pointer);
  assert(
    !watch.isAtRisk || isSaved(watch.fallback),
    "The fallback of getOr() was changed but never stored. Store it with set()",
  );
}

@unmanaged
class Unwrapping {
  constructor(
    public watch: Watch,
    public empty: usize,
    public filled: usize,
  ) {}
}

/**
 * @param empty The Option or Result that had no value. It matters only if it came from `entry`, or
 * is itself stored.
 * @param filled One of the same type that has a value.
 */
export function watchUnwrapOr<T>(
  fallback: T,
  entry: Slot | null,
  empty: usize,
  filled: usize,
): void {
  addStandIn<T>(fallback, entry, empty);
  const watch = new Watch(changetype<usize>(fallback), encoderOf<T>(), entry);
  atEndOfCall(changetype<usize>(new Unwrapping(watch, empty, filled)), (pointer: usize): void => {
    checkUnwrapOr<T>(changetype<Unwrapping>(pointer));
  });
}

function checkUnwrapOr<T>(unwrapping: Unwrapping): void {
  const watch = unwrapping.watch;
  if (!watch.isAtRisk) return;
  // It has been stored, or a re-entrant call has stored a value in its place.
  if (isStale(bearerOf<nonnull<T>>(changetype<nonnull<T>>(watch.fallback)))) return;
  if (!watch.entry && !isPartOfStorage(unwrapping.empty, unwrapping.filled)) return;
  assert(
    isPartOfStorage(watch.fallback, changetype<usize>(decode<T>(watch.snapshot))),
    "The fallback of unwrapOr() was changed but never stored. Store it with set(), or assign it to the field",
  );
}

/**
 * Whether `object` is saved, at any depth of any value. It is if some slot would be written
 * differently with the contents of `other`, an unequal object of the same class, in its place.
 */
function isPartOfStorage(object: usize, other: usize): bool {
  const size = sizeOf(other);
  const contents = copyOf(object, size);
  for (let next = inUse; next;) {
    const slot = next;
    next = slot.nextInUse;
    const encoder = slot.encoder;
    if (!encoder) continue;
    memory.copy(object, other, size);
    const otherwise = encoder(slot.object);
    memory.copy(object, contents, size);
    if (!same(otherwise, encoder(slot.object))) return true;
  }
  return false;
}
