// Objects that were decoded from storage and may be changed in place.
import { encode } from "../borsh/write";
import { Blob, EMPTY } from "../internal/blob";
import { Slot } from "./slot";

export type Encoder = (object: usize) => Blob;

// Where no code sets these, the optimiser removes all the code that they guard.
export let tracksObjects = false;
export let isView = false;

export function beginView(): void {
  isView = true;
}

export function encoderOf<T>(): Encoder {
  return (object: usize): Blob => encode<T>(changetype<T>(object));
}

/** Saves `object` into the slot later, if its encoding then differs from `snapshot`. */
export function trackWith(slot: Slot, object: usize, encoder: Encoder, snapshot: Blob): void {
  tracksObjects = true;
  slot.object = object;
  slot.encoder = encoder;
  slot.snapshot = snapshot;
}

export function track<T>(slot: Slot, value: T, snapshot: Blob): T {
  trackWith(slot, changetype<usize>(value), encoderOf<T>(), snapshot);
  return value;
}

/** Saves `value` into the slot later, as it is by then. */
export function trackNew<T>(slot: Slot, value: T): void {
  track<T>(slot, value, EMPTY);
}
