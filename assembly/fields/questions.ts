// Questions about the whole contract, which let it pay only for the checks that it needs. The
// compiler answers them: see codegen/sdk/questions.ts there.

/** Whether `T` can be changed in place, and is the type of a stored value or of a part of one. */
export declare function isStoredObject<T>(): bool;

/** Whether `T` is a Vector, FastMap or IterableMap. Unlike `kindOf`, it takes any type. */
export declare function isCollection<T>(): bool;

// The answers to the rest come last, so both branches are compiled and the optimiser drops one.

/** Whether the fallback of any `unwrapOr` needs to know which entry was absent. */
export declare function watchesUnwrapOr(): bool;

/** Whether any code assigns a Cacher, alone or as part of a group. */
export declare function assignsCachers(): bool;

/** Whether any code gives `storage.set` or `remove` a key that might be a field's or an entry's. */
export declare function writesFieldKeys(): bool;

/** Whether any code calls out, or {@link writesFieldKeys}. */
export declare function meetsOtherWrites(): bool;

/** Whether it also has a variable that can hold an Option, a Result or an Entry. */
export declare function holdsReadings(): bool;
