// Objects that were decoded from storage and may be changed in place.
import { encode } from "../borsh/write";
import { Blob, EMPTY } from "../internal/blob";
import { Encoder, Slot, trackWith } from "./slot";

export function encoderOf<T>(): Encoder {
  return (object: usize): Blob => encode<T>(changetype<T>(object));
}

export function track<T>(slot: Slot, value: T, snapshot: Blob): T {
  trackWith(slot, changetype<usize>(value), encoderOf<T>(), snapshot);
  return value;
}

/** Saves `value` into the slot later, as it is by then. */
export function trackNew<T>(slot: Slot, value: T): void {
  track<T>(slot, value, EMPTY);
}
