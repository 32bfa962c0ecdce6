// For editors. The compiler knows these names without an import.

/**
 * Marks the contract class. Field number `i` is stored under the key `[i]`, and its initialiser is
 * what it reads as until it is first written.
 */
declare function contract(target: unknown): void;

/** Marks a class that groups contract fields. Each of its fields has a storage key of its own. */
declare function contractField(target: unknown): void;

/** Marks a class that is stored, passed and returned as one Borsh value: its fields, in order. */
declare function borsh(target: unknown): void;

/**
 * Marks a class whose objects `emit` logs. The topic is the class's name and the value its Borsh.
 * With a layout, the topic is the byte `tag` and the fields named in `topic`, and the value the rest.
 */
declare function event(layout: { tag: number; topic?: string[] }): (target: unknown) => void;
declare function event(target: abstract new (...args: never[]) => unknown): void;

/** Marks a variant of the `@borsh abstract class` that it extends. `tag` is its first byte. */
declare function variant(tag: number): (target: unknown) => void;

/** Marks a method that transactions and other contracts can call. Its name is its wire name. */
declare function call(target: unknown, name: string, descriptor?: unknown): void;

/** Marks a callable method that changes nothing, so it can also be run without a transaction. */
declare function view(target: unknown, name: string, descriptor?: unknown): void;

/** Marks the one method that sets the contract up. It succeeds once, in the deploy's transaction. */
declare function init(target: unknown, name: string, descriptor?: unknown): void;

/** Makes the `@call` and `@view` methods of this field's `@contractField` class the contract's. */
declare function expose(target: unknown, name: string): void;

/** Makes a `@call` fail if Grays come with it. On the contract, all but those that are `@payable`. */
declare function nonPayable(target: unknown, name?: string, descriptor?: unknown): void;

/** Lets a `@call` of a `@nonPayable` contract accept Grays. */
declare function payable(target: unknown, name: string, descriptor?: unknown): void;

/** Makes the method fail if it is reached through another contract while any such method runs. */
declare function nonReentrant(target: unknown, name: string, descriptor?: unknown): void;

/**
 * Turns a `declare class` of method signatures into a client for another contract.
 *
 * @example
 * ```ts
 * @useContract
 * declare class Token extends ExternalContract {
 *   balance_of(owner: Address): u64;
 * }
 * const held = new Token(tokenAddress).balance_of(owner);
 * ```
 */
declare function useContract(address: string): (target: unknown) => void;
declare function useContract(target: new (...args: never[]) => unknown): void;

/** What the SDK takes where it needs bytes. A string stands for its UTF-8. */
type BytesLike = string | Uint8Array | ArrayBuffer | { length: i32; toBytes(): Uint8Array };

/** A string that the SDK needs as UTF-8. */
type Utf8Text = string;

/** A wide integer, or a native one, which the compiler widens. */
type WideOperand<T> = T | number;

declare namespace console {
  /** Prints in tests and from the command. The deployed contract has no trace of it. */
  export function log(...values: unknown[]): void;
}
