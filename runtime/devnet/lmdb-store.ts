import { createHash } from "node:crypto";
import { statfsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import type { RootDatabase } from "lmdb";
import { compareBytes, concatBytes } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { printable, quote } from "../protocol/text.js";
import type { Store } from "./store.js";

const CHECKSUM_BYTES = 8;
/** MDB_PAGE_NOTFOUND and MDB_CORRUPTED. */
const DAMAGE_CODES = [-30797, -30796];
/** A failed write may give back what it took, so a full disk need not show as none free. */
const NEARLY_FULL_BYTES = 2 ** 24;

/** LMDB has no checksums of its own. Covering the key also catches a value under the wrong one. */
function checksum(key: Uint8Array, value: Uint8Array): Uint8Array {
  return createHash("sha256").update(key).update(value).digest().subarray(0, CHECKSUM_BYTES);
}

export function damaged(folder: string, problem: string): PchainError {
  return new PchainError(
    `The chain in ${printable(folder)} is damaged: ${problem} It was left as it is. ` +
      "Restore it from a copy, or move that folder aside to start a new chain.",
  );
}

function loadLmdb(): typeof import("lmdb") {
  try {
    // Its CommonJS build is one file, and loads in half the time.
    return createRequire(import.meta.url)("lmdb") as typeof import("lmdb");
  } catch (cause) {
    throw new PchainError(
      `A chain on disk needs LMDB, whose binary for ${process.platform}-${process.arch} did not load. ` +
        "It is an optional dependency: run `npm install --include=optional`. " +
        "A node without --data-dir does not need it.",
      { cause },
    );
  }
}

/** LMDB reports a write that the disk took only part of as EIO. */
function isDiskFull(code: number, folder: string): boolean {
  const { ENOSPC, EDQUOT, EIO } = constants.errno;
  if (code !== EIO) return code === ENOSPC || code === EDQUOT;
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize < NEARLY_FULL_BYTES;
}

export class LmdbStore implements Store {
  private readonly database: RootDatabase<Uint8Array, Uint8Array>;

  constructor(private readonly folder: string) {
    const lmdb = loadLmdb();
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

  get(name: string): Uint8Array | undefined {
    const key = Buffer.from(name);
    return this.guard(() => {
      const record = this.database.getBinary(key);
      return record ? new Uint8Array(this.valueOf(key, record)) : this.proveAbsent(key);
    });
  }

  set(name: string, value: Uint8Array | undefined): void {
    const key = Buffer.from(name);
    // A record that a misled search put in the wrong place would hide the fault from later ones.
    if (!this.database.doesExist(key)) this.proveAbsent(key);
    if (value) this.database.putSync(key, concatBytes([checksum(key, value), value]));
    else this.database.removeSync(key);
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

  private valueOf(key: Uint8Array, record: Uint8Array): Uint8Array {
    const value = record.subarray(CHECKSUM_BYTES);
    if (compareBytes(record.subarray(0, CHECKSUM_BYTES), checksum(key, value)) === 0) return value;
    throw damaged(
      this.folder,
      `the record ${quote(Buffer.from(key).toString())} has been altered.`,
    );
  }

  /** A search that an altered key has misled ends beside that key, or between the wrong two. */
  private proveAbsent(start: Uint8Array): undefined {
    for (const side of [1, -1]) {
      for (const { key, value } of this.database.getRange({ start, reverse: side < 0, limit: 1 })) {
        this.valueOf(key, value);
        if (Math.sign(compareBytes(key, start)) === side) continue;
        throw damaged(this.folder, "its keys are out of order.");
      }
    }
  }

  /** LMDB's errors carry its number, or the system's. */
  private guard<T>(operate: () => T): T {
    try {
      return operate();
    } catch (error) {
      const { code, message } = error as Error & { code?: unknown };
      if (typeof code !== "number") throw error;
      if (DAMAGE_CODES.includes(code)) throw damaged(this.folder, `${message}.`);
      const cause = isDiskFull(code, this.folder)
        ? "the disk is full. Nothing was changed: free some space, and try again"
        : message;
      throw new PchainError(printable(`Cannot use the chain in ${this.folder}: ${cause}.`), {
        cause: error,
      });
    }
  }
}
