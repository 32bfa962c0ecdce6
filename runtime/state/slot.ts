import { concatBytes } from "../protocol/bytes.js";
import { type Codec, deserialize, serialize } from "../protocol/codec.js";
import { UndefinedOutcomeError } from "../protocol/errors.js";

/** The storage of the network account. A transaction's charges gas for each of these calls. */
export interface NetworkStorage {
  get(key: Uint8Array): Uint8Array | undefined;
  has(key: Uint8Array): boolean;
  /** An empty value deletes the key. */
  set(key: Uint8Array, value: Uint8Array): void;
}

/** A place in the network account's storage, and the prefix of all the keys below it. */
export class Place {
  constructor(
    readonly storage: NetworkStorage,
    readonly key: Uint8Array = new Uint8Array(),
  ) {}

  at(field: number, ...keys: Uint8Array[]): Place {
    return new Place(this.storage, concatBytes([this.key, Uint8Array.of(field), ...keys]));
  }
}

/** One typed value of the network account. */
export class Slot<T> {
  constructor(
    private readonly place: Place,
    private readonly codec: Codec<T>,
  ) {}

  exists(): boolean {
    return this.place.storage.has(this.place.key);
  }

  get(): T | undefined {
    const bytes = this.place.storage.get(this.place.key);
    return bytes && deserialize(this.codec, bytes);
  }

  /** For a value that the network's runtime takes to be there. */
  require(): T {
    const bytes = this.place.storage.get(this.place.key);
    if (bytes) return deserialize(this.codec, bytes);
    throw new UndefinedOutcomeError(
      "A command uses a pool or deposit that the same transaction deleted; send it separately.",
    );
  }

  set(value: T): void {
    this.place.storage.set(this.place.key, serialize(this.codec, value));
  }

  delete(): void {
    this.place.storage.set(this.place.key, new Uint8Array());
  }
}
