// Questions that the compiler answers with a constant, so only the matching branch is compiled.

export const enum Kind {
  Integer,
  Bool,
  Enum,
  String,
  Bytes,
  /** An object whose payload is its encoding: Address, FixedBytes and the wide integers. */
  Fixed,
  Array,
  Map,
  Set,
  Nullable,
  // These three have the methods `__read` and `__write`.
  Option,
  Result,
  Struct,
  /** A `@contractField` class. */
  Group,
  Cacher,
  /** Vector, FastMap and IterableMap. */
  Collection,
}

/** Fails the build, at the user's line, if `T` can be neither encoded nor stored. */
export declare function kindOf<T>(): Kind;

/** Fails the build, at the user's line, if `T` has no Borsh encoding. */
export declare function requireBorsh<T>(): void;

/** Adds `T` to the ABI's events. If it cannot be one, this is false, and fails the build. */
export declare function requireEvent<T>(): bool;

/** Whether `T` is an enum with data. Its kind is Struct. */
export declare function hasVariants<T>(): bool;

/** The address of two u32s for each variant of `T`: the size of its objects, and its class id. */
export declare function variantTable<T>(): usize;

/** The variants of an enum, or the bytes of a Fixed type. */
export declare function countOf<T>(): i32;

/** Whether a field of type `T` is a group or a collection, whose object the compiler lays out. */
export declare function hasHandle<T>(): bool;

/** Whether a value of type `T` can be changed in place. */
export declare function isMutable<T>(): bool;

/** Whether `T` is string or Fixed, whose objects are equal when their payloads are. */
export declare function comparesByValue<T>(): bool;

export declare function isWide<T>(): bool;

export declare function isSignedWide<T>(): bool;

/** Whether this is the build that explains failures. It is never deployed. */
export declare function isDebug(): bool;

/** Whether the contract ever asks an object for its class while it runs. */
export declare function needsClassIds(): bool;

/** Whether strings are UTF-8 in memory, which no code of the contract can then tell. */
export declare function holdsUtf8(): bool;

export declare function contractObject(): usize;

/** The address of the slots of the contract's fields. */
export declare function contractSlots(): usize;

/** The address of the table that `selectMethod` searches. */
export declare function methodTable(): usize;

export declare function methodCount(): u32;

export declare function contractFieldCount(): i32;

/** Compiles to nothing. Tells the check of `@view` methods that this path changes storage. */
export declare function writesStorage(): void;
