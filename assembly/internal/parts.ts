// What the accessors of a base class ask. The compiler answers: see codegen/parts/bases.ts there.

/** Whether the contract is the only stored object that extends `T`. */
export declare function isOnlyContract<T>(): bool;

/** The address of the slots of the contract or group that `object` is. */
export declare function slotsOfBase<T>(object: T): usize;
