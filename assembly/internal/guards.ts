// What @init, @nonPayable and @nonReentrant do. Each flag has a key of two bytes that starts with ff,
// and its value is the second of them. The keys of nested collections are longer, and their counter
// is at ff 00.
import * as env from "../env";
import { OUT, reply } from "./blob";
import { sizeOf } from "./heap";
import { writesStorage } from "./intrinsics";

const FLAG_KEY_SIZE = 2;

function isRaised(key: usize): bool {
  env.get(key, FLAG_KEY_SIZE, OUT);
  return sizeOf(reply()) != 0;
}

function setFlag(key: usize, isRaised: bool): void {
  env.set(key, FLAG_KEY_SIZE, key + 1, <usize>isRaised);
}

/** The flag is written before the method runs, so a call that comes back in finds it. */
export function beginInit(): void {
  const key = memory.data<u8>([0xff, 1]);
  assert(!isRaised(key), "The contract is initialised already: its @init can succeed only once");
  setFlag(key, true);
}

export function refuseGrays(): void {
  assert(env.amount() == 0, "This method is @nonPayable, so it does not accept Grays");
}

// Only a call to another contract can lead back in, so the lock is written just before the first.
// The compiler calls what follows: see codegen/parts/guards.ts there.

/** How many guarded methods are running in this call. */
let depth = 0;
let isLocked = false;

function lockKey(): usize {
  return memory.data<u8>([0xff, 2]);
}

export function checkGuard(): void {
  assert(
    depth || !isRaised(lockKey()),
    "Re-entrant call: a @nonReentrant method of this contract is still running",
  );
}

export function enterGuard(): void {
  writesStorage();
  checkGuard();
  depth++;
}

export function lockBeforeCall(): void {
  if (depth && !isLocked) setFlag(lockKey(), (isLocked = true));
}

export function leaveGuard(): void {
  if (!--depth && isLocked) setFlag(lockKey(), (isLocked = false));
}
