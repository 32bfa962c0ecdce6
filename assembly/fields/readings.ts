// An Option, Result or Entry that is made from storage remembers what its key held. If a re-entrant
// call or a raw write changes that, using it fails the call. The contract's own `set` or assignment
// ends the tie, and leaves a plain value. Storage is asked only when such an object is used, so a
// loop that calls out does not pay for all that it has read before.
import { Blob, cast, copyOf, hashOf, same } from "../internal/blob";
import { reserve, sizeOf } from "../internal/heap";
import { holdsReadings } from "./questions";
import { readKey } from "./slot";
import { isChecking, refuseUnless } from "./stale";

const BUCKETS = 256;
let buckets: usize = 0;
/** How often something else has had the chance to write. */
let round: u32 = 0;

const enum State {
  Tied,
  Untied,
  OutOfDate,
}

@unmanaged
export class Reading {
  state: State = State.Tied;
  checkedIn: u32 = round;

  /** @param bytes Zero for a value that is present, and has checks of its own. */
  constructor(
    public key: Blob,
    public bytes: Blob,
    public next: Reading | null,
  ) {}

  update(): State {
    if (this.state == State.Tied && this.checkedIn != round) {
      this.checkedIn = round;
      const stored = readKey(this.key);
      if (this.bytes ? !same(stored, this.bytes) : !sizeOf(stored)) this.state = State.OutOfDate;
    }
    return this.state;
  }
}

export function noteOtherWrites(): void {
  if (holdsReadings()) round++;
}

function bucketOf(key: Blob): usize {
  if (!buckets) buckets = reserve(BUCKETS * sizeof<usize>());
  return buckets + (hashOf(key) % BUCKETS) * sizeof<usize>();
}

/** Only the newest reading of a key can be tied to it. */
function tiedTo(key: Blob): Reading | null {
  let known = load<Reading | null>(bucketOf(key));
  while (known && !same(known.key, key)) known = known.next;
  return known && known.update() == State.Tied ? known : null;
}

export function readingOf(key: Blob, bytes: Blob): Reading {
  const known = tiedTo(key);
  if (known) return known;
  const bucket = bucketOf(key);
  const reading = new Reading(key, bytes, load<Reading | null>(bucket));
  store<Reading>(bucket, reading);
  return reading;
}

/** To be called before the contract itself writes or deletes the key. */
export function untie(key: Blob): void {
  const known = holdsReadings() && key != 0 ? tiedTo(key) : null;
  if (known) known.state = State.Untied;
}

/** For a collection that is gone, though its keys may still be there. */
export function outdateReadings(prefix: Blob): void {
  if (!holdsReadings() || !buckets) return;
  for (let index = 0; index < BUCKETS; index++) {
    let next = load<Reading | null>(buckets + index * sizeof<usize>());
    while (next) {
      const isInside = memory.compare(next.key, prefix, sizeOf(prefix)) == 0;
      if (isInside && next.state == State.Tied) next.state = State.OutOfDate;
      next = next.next;
    }
  }
}

export function checkReading(reading: Reading | null): void {
  if (isChecking && reading) refuseUnless(reading.update() != State.OutOfDate);
}

/** For an Option or Result that cannot change in place. A slot in memory has no `key`. */
export function tied<T>(value: T, key: Blob, bytes: Blob): T {
  if (!key) return value;
  // A copy, because a field's initialiser may name an object that other code uses too.
  const copy = copyOf(changetype<usize>(value), offsetof<T>());
  store<Reading>(copy, readingOf(key, bytes), offsetof<T>("reading"));
  return cast<T>(copy);
}

/** An Option or Result that is out of date must not be written back. */
export function checkValue<T>(value: T): void {
  if (!holdsReadings()) return;
  checkReading(load<Reading | null>(changetype<usize>(value), offsetof<T>("reading")));
}
