// A saved fork on disk, which several processes and threads may be adding to.
import { mkdirSync, rmSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { sleepBlocking } from "../platform/node/blocking.js";
import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import type { ForkRecord } from "../rpc/fork-record.js";
import { formatFork, parseFork } from "./fork-format.js";
import { readJsonFile } from "./json.js";
import { withFileErrors } from "./text-file.js";
import { createFile, replaceFile } from "./write-file.js";

/** The most that `readJsonFile` reads. */
const MAX_FILE_BYTES = 16 * 2 ** 20;
const LOCK_POLL_MS = 10;
/** A save takes far less, so a lock that is held this long was left by a process that died. */
const ABANDONED_MS = 10_000;

function statOf(path: string): Stats | undefined {
  return withFileErrors("read", path, () => statSync(path, { throwIfNoEntry: false }));
}

/** Differs for each file that has had this name. */
function versionOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
}

function tryLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** The time is counted and not read, since a test may have stopped the clock. */
function withLock(path: string, work: () => void): void {
  const lock = `${path}.lock`;
  withFileErrors("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    for (let holder, waited = 0; !tryLock(lock); sleepBlocking(LOCK_POLL_MS)) {
      const current = versionOf(lock);
      [holder, waited] = [current, current === holder ? waited + LOCK_POLL_MS : 0];
      if (waited >= ABANDONED_MS) rmSync(lock, { recursive: true, force: true });
    }
  });
  try {
    work();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

const unsaved = new Set<ForkFile>();

function saveAll(): void {
  process.off("exit", saveAll);
  for (const file of unsaved) file.save();
  unsaved.clear();
}

export class ForkFile {
  private hasFailed = false;

  private constructor(
    private readonly path: string,
    readonly record: ForkRecord,
    private version: string | undefined,
    private readonly warn: (warning: string) => void,
  ) {}

  static open(path: string, warn: (warning: string) => void): ForkFile | undefined {
    const version = versionOf(path);
    if (version === undefined) return undefined;
    return new ForkFile(path, readJsonFile(path, parseFork), version, warn);
  }

  /** If another process was quicker, its file is opened, so that both start from one block. */
  static create(path: string, record: ForkRecord, warn: (warning: string) => void): ForkFile {
    createFile(path, formatFork(record));
    return ForkFile.open(path, warn) ?? new ForkFile(path, record, undefined, warn);
  }

  /** Takes over what others have saved. */
  refresh(): void {
    const version = versionOf(this.path);
    if (version !== this.version) this.readAndAbsorb();
    this.version = version;
  }

  /** One call may read thousands of keys, so the save waits until the running code has ended. */
  saveSoon(): void {
    if (unsaved.size === 0) {
      void Promise.resolve().then(saveAll);
      process.on("exit", saveAll);
    }
    unsaved.add(this);
  }

  /** No caller is left to throw to, and the chain itself is sound: a failure is a warning. */
  save(): void {
    try {
      withLock(this.path, () => this.write());
    } catch (error) {
      if (!(error instanceof PchainError)) throw error;
      if (!this.hasFailed) this.warn(`What the fork has read was not saved. ${error.message}`);
      this.hasFailed = true;
    }
  }

  /** Where two have read a key at different blocks, the value that was saved first stays. */
  private write(): void {
    const saved = this.readAndAbsorb();
    saved?.absorb(this.record);
    const text = formatFork(saved ?? this.record);
    if (text.length > MAX_FILE_BYTES) {
      throw new PchainError(
        `${printable(this.path)} would be over ${MAX_FILE_BYTES} bytes. Give each test file a saved fork of its own.`,
      );
    }
    replaceFile(this.path, text);
    this.version = versionOf(this.path);
  }

  private readAndAbsorb(): ForkRecord | undefined {
    if (!statOf(this.path)) return undefined;
    const saved = readJsonFile(this.path, parseFork);
    if (saved.header.hash !== this.record.header.hash) {
      throw new PchainError(
        `${printable(this.path)} was replaced by the fork of another block. Start this one again.`,
      );
    }
    this.record.absorb(saved);
    return saved;
  }
}
