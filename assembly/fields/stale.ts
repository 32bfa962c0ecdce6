// An object is stale once a re-entrant call or a raw write has changed the value that it was decoded
// from. Storage does not say whether that value was edited, moved or replaced, so the object cannot
// be brought up to date. It can still be read where it agrees with its successor; any other use
// fails the call. The compiler puts these checks into accessors: see codegen/sdk/stale.ts there.
//
// The mark takes the place of the object's size: it is the complement of the successor's address.
import { setSize, sizeOf } from "../internal/heap";
import { Kind, kindOf } from "../internal/intrinsics";

export let isChecking: bool = true;

/** The SDK has to look into stale objects itself. */
export function setChecking(checks: bool): void {
  isChecking = checks;
}

/** What carries the mark. For bytes it is their buffer, which other views may share. */
export function bearerOf<T>(value: T): usize {
  const object = changetype<usize>(value);
  if (kindOf<T>() == Kind.Bytes) return load<usize>(object, offsetof<Uint8Array>("buffer"));
  return object;
}

export function isStale(object: usize): bool {
  return <isize>sizeOf(object) < 0;
}

/** With no `successor`, nothing of the object can be read. */
export function markStale(object: usize, successor: usize): void {
  setSize(object, ~successor);
}

export function refuseUnless(isAllowed: bool): void {
  assert(
    isAllowed,
    "This object is out of date, because a re-entrant call or storage.set changed the stored value. Read it again after calling out",
  );
}

function latest(object: usize): usize {
  while (isStale(object)) refuseUnless((object = ~sizeOf(object)) != 0);
  return object;
}

/** What did not change is shared with the successor, so even objects compare by their address. */
function requireSame(a: usize, b: usize, size: usize): void {
  while (size--) refuseUnless(load<u8>(a + size) == load<u8>(b + size));
}

// Each check gives the object that the accessor is to go on with.

export function checkObject(object: usize): usize {
  refuseUnless(!isStale(object) || !isChecking);
  return object;
}

/** For a typed array or DataView. Both start with their buffer. */
export function checkView(view: usize): usize {
  const buffer = load<usize>(view);
  if (buffer) checkObject(buffer);
  return view;
}

export function checkField(object: usize, offset: usize, size: usize): usize {
  if (!isStale(object) || !isChecking) return object;
  const successor = latest(object);
  requireSame(object + offset, successor + offset, size);
  return successor;
}

export function checkItem(array: usize, index: u32, size: usize): usize {
  if (!isStale(array) || !isChecking) return array;
  const successor = latest(array);
  requireSame(itemAddress(array, index, size), itemAddress(successor, index, size), size);
  return successor;
}

function itemAddress(array: usize, index: u32, size: usize): usize {
  refuseUnless(index < load<u32>(array, offsetof<u8[]>("length_")));
  return load<usize>(array, offsetof<u8[]>("dataStart")) + index * size;
}
