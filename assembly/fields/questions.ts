// Questions about the whole contract, which let it pay only for the checks that it needs. The
// compiler answers them: see codegen/sdk/questions.ts there.

/** Whether `T` can be changed in place, and is the type of a stored value or of a part of one. */
export declare function isStoredObject<T>(): bool;

// The answers to the rest come last, so both branches are compiled and the optimiser drops one.

/** Whether any code calls `unwrapOr` with a fallback of which {@link isStoredObject} holds. */
export declare function watchesUnwrapOr(): bool;

/** Whether any code assigns a Cacher, alone or as part of a group. */
export declare function assignsCachers(): bool;

/** Whether any code gives `storage.set` or `remove` a key that might be a field's or an entry's. */
export declare function writesFieldKeys(): bool;
