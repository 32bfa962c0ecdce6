import type { Hash } from "../protocol/hash.js";
import type { WorldState } from "../state/world-state.js";

/** Where a node keeps its records. Several processes may share one. */
export interface Store {
  /**
   * In memory: the state after each block, by the block's hash. They share all that is equal. A
   * store without it holds the nodes of the tries as records.
   */
  readonly states?: Map<Hash, WorldState>;
  get(key: string): Uint8Array | undefined;
  /** Only inside `write`. Undefined deletes the key. */
  set(key: string, value: Uint8Array | undefined): void;
  /** Runs `change` alone among all writers. If it throws, nothing that it set is kept. */
  write<T>(change: () => T): T;
  /** Lets `get` see what other processes have written. */
  refresh(): void;
  close(): Promise<void>;
}

export class MemoryStore implements Store {
  readonly states = new Map<Hash, WorldState>();
  private readonly records = new Map<string, Uint8Array>();
  private readonly changes = new Map<string, Uint8Array | undefined>();

  get(key: string): Uint8Array | undefined {
    return (this.changes.has(key) ? this.changes : this.records).get(key);
  }

  set(key: string, value: Uint8Array | undefined): void {
    this.changes.set(key, value);
  }

  write<T>(change: () => T): T {
    try {
      const result = change();
      for (const [key, value] of this.changes) {
        if (value) this.records.set(key, value);
        else this.records.delete(key);
      }
      return result;
    } finally {
      this.changes.clear();
    }
  }

  refresh(): void {}

  async close(): Promise<void> {}
}
