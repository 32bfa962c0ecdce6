// Catches up with storage after something else may have written to it.
import { decode } from "../borsh/read";
import { same } from "../internal/blob";
import { sizeOf } from "../internal/heap";
import { contractFieldCount } from "../internal/intrinsics";
import { current } from "./field";
import { encoderOf } from "./objects";
import { noteOtherWrites } from "./readings";
import { keeps, retire, staleCount } from "./renew";
import { forgetObject, inUse, readKey, Slot, tracksObjects } from "./slot";
import { setChecking } from "./stale";
import { hasStandIns, standIns } from "./stand-ins";

/** Slots must be saved. */
export function refreshSlots(): void {
  if (!contractFieldCount()) return;
  noteOtherWrites();
  let hasChanged = false;
  for (let next = inUse; next;) {
    const slot = next;
    next = slot.nextInUse;
    const stored = readKey(slot.key);
    if (tracksObjects && slot.encoder && !same(stored, slot.stored)) {
      slot.snapshot = stored;
      hasChanged = true;
    }
    slot.bytes = slot.stored = stored;
  }
  if (retireStandIns() || (tracksObjects && hasChanged)) renewSlots();
}

/** Gives whether any was out of date, in which case the slots must be renewed too. */
function retireStandIns(): bool {
  let hasRetired = false;
  for (let next = standIns; hasStandIns && next;) {
    const standIn = next;
    next = standIn.next;
    if (!standIn.isOutOfDate) continue;
    setChecking(false);
    renewSlot(standIn.slot);
    forgetObject(standIn.slot);
    hasRetired = true;
  }
  return hasRetired;
}

/** Also those that did not change: an object that has become stale may be stored in them too. */
function renewSlots(): void {
  setChecking(false);
  let countBefore: i32;
  do {
    countBefore = staleCount;
    for (let slot = inUse; slot;) {
      renewSlot(slot);
      slot = slot.nextInUse;
    }
    retireStandIns();
  } while (staleCount != countBefore);
  setChecking(true);
}

/**
 * Brings the slot's object in line with its snapshot, which is empty if the value is gone. The
 * compiler fills this with a call of {@link renewValue} for each type that slots hold, and one of
 * `renewNested`. A function kept in the slot would cost bytes also where nothing calls out.
 */
function renewSlot(_slot: Slot): void {}

export function renewValue<T>(slot: Slot): void {
  if (slot.encoder != encoderOf<T>()) return;
  if (sizeOf(slot.snapshot)) {
    const fresh = decode<T>(slot.snapshot);
    if (!keeps<T>(current<T>(slot), fresh)) slot.object = changetype<usize>(fresh);
  } else {
    retire<T>(current<T>(slot));
    forgetObject(slot);
  }
}
