// What editors read for "./wide", where the compiler reads wide/index.ts. TypeScript allows
// operators on numbers only, so here a wide integer is a number, as every native one is. Its members
// and their doc comments are taken from the classes.
import type * as classes from "./wide/integers";
import type { Wide } from "./wide/wide";

type Members<T, Key extends keyof T> = { [Name in Key]: T[Name] };
type Except<Key, Unwanted> = Key extends Unwanted ? never : Key;

type Methods = Wide<number, unknown>;
type Parts<Class> = Members<Class, Except<keyof Class, keyof Methods>>;

/** A class's constructor and static members, giving numbers where they give instances. */
type Statics<Class> = (Class extends new (...parts: infer Limbs) => unknown
  ? new (...parts: Limbs) => number
  : never) & {
  [Name in keyof Class as Except<Name, "prototype">]: Class[Name] extends (
    ...values: infer Values
  ) => unknown
    ? (...values: Values) => number
    : number;
};

declare global {
  // AssemblyScript's name for what a number's members are looked up in. The result of an operator
  // is a plain number, so `(a * b).toU64()` needs them on all numbers.
  interface _Float
    extends
      Members<Methods, Except<keyof Methods, "toString">>,
      Parts<classes.u128>,
      Parts<classes.u256> {}
}

/** An integer from 0 to 2^128 - 1. */
export type u128 = number;
/**
 * An integer from 0 to 2^128 - 1.
 *
 * @example const fee = u128.from(amount) * 3 / 1000;
 */
export const u128: Statics<typeof classes.u128>;

/** An integer from -2^127 to 2^127 - 1. */
export type i128 = number;
/** An integer from -2^127 to 2^127 - 1. */
export const i128: Statics<typeof classes.i128>;

/** An integer from 0 to 2^256 - 1. */
export type u256 = number;
/** An integer from 0 to 2^256 - 1. */
export const u256: Statics<typeof classes.u256>;

export {};
