// Enums with data. An object's class says which variant it is.
import { meetsOtherWrites } from "../fields/questions";
import { checkField } from "../fields/stale";
import { alloc, setClass } from "../internal/heap";
import { countOf, variantTable } from "../internal/intrinsics";
import { takeVariant } from "./input";

// The compiler turns each of these into a call of the variant's method of that name, after `__`.

export declare function readVariant<T>(value: T): void;

export declare function writeVariant<T>(value: T): void;

/** Compares the fields of two objects of the same variant: see fields/renew.ts. */
export declare function keepsVariant<T>(old: T, fresh: usize): bool;

export function classIdOf(object: usize): u32 {
  return load<u32>(object - 8);
}

/**
 * Fails the call if a re-entrant call has stored another variant in the place of this one. The
 * compiler puts it wherever the variant decides something: `instanceof`, a virtual call, encoding.
 */
export function checkVariant(object: usize): usize {
  if (meetsOtherWrites() && object) checkField(object, 0, 0);
  return object;
}

/** Takes the variant's byte, and makes an object of that variant's class, with its fields unset. */
export function takeEmptyVariant<T>(): T {
  const entry = variantTable<T>() + 8 * <usize>takeVariant(countOf<T>());
  const object = alloc(load<usize>(entry));
  setClass(object, load<u32>(entry, 4));
  return changetype<T>(object);
}
