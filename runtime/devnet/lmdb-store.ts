import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type { RootDatabase } from "lmdb";
import { compareBytes, concatBytes } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import type { Store } from "./store.js";

const CHECKSUM_BYTES = 8;

/** LMDB has no checksums of its own. Covering the key also catches a value under the wrong one. */
function checksum(key: string, value: Uint8Array): Uint8Array {
  return createHash("sha256").update(key).update(value).digest().subarray(0, CHECKSUM_BYTES);
}

export function damaged(folder: string, problem: string): PchainError {
  return new PchainError(
    `The chain in ${printable(folder)} is damaged: ${problem} It was left as it is. ` +
      "Restore it from a copy, or delete that folder to start a new chain.",
  );
}

export class LmdbStore implements Store {
  readonly isDurable = true;
  private readonly database: RootDatabase<Uint8Array, Uint8Array>;

  constructor(private readonly folder: string) {
    // Its CommonJS build is one file, and loads in half the time.
    const lmdb = createRequire(import.meta.url)("lmdb") as typeof import("lmdb");
    this.database = this.guard(() =>
      lmdb.open(folder, {
        noSubdir: false,
        encoding: "binary",
        keyEncoding: "binary",
        // With it, a commit may return before the disk has it.
        overlappingSync: false,
      }),
    );
    // A killed process leaves its place among the readers taken, and there are few places.
    this.database.readerCheck();
  }

  get(key: string): Uint8Array | undefined {
    const record = this.guard(() => this.database.getBinary(Buffer.from(key)));
    if (!record) return undefined;
    const value = new Uint8Array(record.subarray(CHECKSUM_BYTES));
    if (compareBytes(record.subarray(0, CHECKSUM_BYTES), checksum(key, value)) === 0) return value;
    throw damaged(this.folder, `the record "${key}" has been altered.`);
  }

  set(key: string, value: Uint8Array | undefined): void {
    if (value) this.database.putSync(Buffer.from(key), concatBytes([checksum(key, value), value]));
    else this.database.removeSync(Buffer.from(key));
  }

  write<T>(change: () => T): T {
    return this.guard(() => this.database.transactionSync(change));
  }

  refresh(): void {
    this.database.resetReadTxn();
  }

  close(): Promise<void> {
    return this.database.close();
  }

  /** LMDB's errors carry its number, or the system's. */
  private guard<T>(operate: () => T): T {
    try {
      return operate();
    } catch (error) {
      if (typeof (error as { code?: unknown }).code !== "number") throw error;
      const cause = (error as Error).message;
      const message = printable(`Cannot use the chain in ${this.folder}: ${cause}.`);
      throw new PchainError(message, { cause: error });
    }
  }
}
