// A fallback stands in for a value that is missing. Once a re-entrant call has stored one, the
// fallback is out of date like any object: else the first withdrawal could be made twice.
import { locationOf, Place } from "../collections/location";
import { EMPTY } from "../internal/blob";
import { sizeOf } from "../internal/heap";
import { Kind, kindOf } from "../internal/intrinsics";
import { encoderOf } from "./objects";
import { meetsOtherWrites } from "./questions";
import { newSlot, Slot } from "./slot";
import { isStale } from "./stale";

@unmanaged
export class StandIn {
  /** Holds the fallback, as a slot does whose value is gone. */
  slot: Slot = newSlot();
  writes: u32;

  constructor(
    public entry: Slot | null,
    public empty: usize,
    public next: StandIn | null,
  ) {
    this.writes = entry ? entry.writes : 0;
  }

  get isOutOfDate(): bool {
    const entry = this.entry;
    if (!this.slot.object) return false;
    return entry ? entry.writes == this.writes && sizeOf(entry.stored) != 0 : isStale(this.empty);
  }
}

export let standIns: StandIn | null = null;
// Where no code sets this, the optimiser removes the loop over them.
export let hasStandIns = false;

/** @param empty The Option or Result that had no value, where that is not an absent `entry`. */
export function addStandIn<T>(fallback: T, entry: Slot | null, empty: usize): void {
  if (!meetsOtherWrites()) return;
  const standIn = new StandIn(entry, empty, standIns);
  const slot = standIn.slot;
  slot.object = changetype<usize>(fallback);
  slot.snapshot = EMPTY;
  if (kindOf<T>() != Kind.Collection) slot.encoder = encoderOf<T>();
  else if (locationOf<T>(fallback).place == Place.Loose) locationOf<T>(fallback).home = slot;
  standIns = standIn;
  hasStandIns = true;
}
