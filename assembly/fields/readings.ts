// The Option or Entry of a collection's object remembers whether its key was present. If a re-entrant
// call or a raw write changes that, using it fails the call. The contract's own `set` or `delete`
// ends the tie. Storage is asked only when such an object is used, so a loop that calls out does not
// pay for all that it has read before. An Option of a number is only a value, as the number is.
import { Blob, hashOf, same } from "../internal/blob";
import { reserve, sizeOf } from "../internal/heap";
import { isMutable, Kind, kindOf } from "../internal/intrinsics";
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

  constructor(
    public key: Blob,
    public isPresent: bool,
    public next: Reading | null,
  ) {}

  update(): State {
    if (this.state == State.Tied && this.checkedIn != round) {
      this.checkedIn = round;
      if ((sizeOf(readKey(this.key)) != 0) != this.isPresent) this.state = State.OutOfDate;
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

export function readingOf(key: Blob, isPresent: bool): Reading {
  const known = tiedTo(key);
  if (known) return known;
  const bucket = bucketOf(key);
  const reading = new Reading(key, isPresent, load<Reading | null>(bucket));
  store<Reading>(bucket, reading);
  return reading;
}

/** To be called before the contract itself writes or deletes the key. */
export function untie(key: Blob): void {
  const known = holdsReadings() ? tiedTo(key) : null;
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

/** An Option that is out of date must not be written back. */
export function checkBeforeStoring<T>(value: T): void {
  if (kindOf<T>() != Kind.Option || !isMutable<T>()) return;
  if (holdsReadings()) {
    checkReading(load<Reading | null>(changetype<usize>(value), offsetof<T>("reading")));
  }
}
