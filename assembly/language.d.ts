// For editors: what builds in a contract, and AssemblyScript's own typings leave out.
/* eslint-disable @typescript-eslint/no-empty-object-type -- these add to types that exist */
import "./collections/vector";

/** What `for … of` walks. Only the compiler can: there is no iterator to call. */
interface Walkable<T> {
  [Symbol.iterator](): { next(): { value: T; done: false } };
}

declare module "./collections/vector" {
  interface Vector<T> extends Walkable<T> {}
}

declare global {
  // TypeScript looks for `Symbol.iterator` only if a type of this name and shape exists.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  interface Iterable<T, _Return, _Next> extends Walkable<T> {}

  interface Array<T> extends Walkable<T> {}
  interface StaticArray<T> extends Walkable<T> {}
  interface TypedArray<T> extends Walkable<T> {}

  interface String {
    includes(other: string, start: i32): bool;
    startsWith(other: string, start: i32): bool;
    endsWith(other: string, end: i32): bool;
  }

  namespace String {
    const MAX_LENGTH: i32;
  }
}
