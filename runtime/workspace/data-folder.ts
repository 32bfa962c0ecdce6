// A chain on disk: the folder `chain` inside a data folder. docs/formats.md describes it.
import { accessSync, constants, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { statSync } from "node:fs";
import { join } from "node:path";
import { History } from "../devnet/history.js";
import { findLmdbFault } from "../devnet/lmdb-check.js";
import { damaged, LmdbStore } from "../devnet/lmdb-store.js";
import type { Store } from "../devnet/store.js";
import { PchainError } from "../protocol/errors.js";
import { asObject, checkVersion } from "../protocol/json-shape.js";
import { printable } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import { readJsonFile } from "./json.js";
import { withFileErrors } from "./text-file.js";
import { createFile, replaceFile } from "./write-file.js";

const FORMAT_VERSION = 1;
const FORMAT_FILE = "format.json";
const DATA_FILE = "data.mdb";
const LOCK_FILE = "lock.mdb";
/** More than LMDB needs for its readers, on any system. */
const LOCK_BYTES = 32 * 1024;

/** Unlike `existsSync`, it does not take a file that it may not look at for a missing one. */
function exists(path: string): boolean {
  return (
    withFileErrors("read", path, () => statSync(path, { throwIfNoEntry: false })) !== undefined
  );
}

export function hasChain(dataFolder: string): boolean {
  return exists(join(dataFolder, "chain"));
}

/** LMDB would make a lock with no disk behind it, and on a full disk die of SIGBUS at its first use. */
function openStore(folder: string): Store {
  const lockFile = join(folder, LOCK_FILE);
  if (!exists(lockFile)) createFile(lockFile, new Uint8Array(LOCK_BYTES));
  // Not by opening it: closing a file drops every lock that this process has on it.
  withFileErrors("write", lockFile, () => accessSync(lockFile, constants.R_OK | constants.W_OK));
  return new LmdbStore(folder);
}

/** The chain is made aside and renamed into place, so one that exists is always complete. */
export async function createChain(dataFolder: string, protocol: Protocol): Promise<void> {
  const draft = withFileErrors("create", dataFolder, () => {
    mkdirSync(dataFolder, { recursive: true });
    return mkdtempSync(join(dataFolder, "new-chain-"));
  });
  try {
    replaceFile(join(draft, FORMAT_FILE), `${JSON.stringify({ version: FORMAT_VERSION })}\n`);
    const store = openStore(draft);
    History.start(store, protocol);
    await store.close();
    withFileErrors("create", dataFolder, () => renameSync(draft, join(dataFolder, "chain")));
  } catch (error) {
    // Another process got there first, which is as good.
    if (!hasChain(dataFolder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function checkFormat(folder: string): void {
  const formatFile = join(folder, FORMAT_FILE);
  const refuse = (problem: string): PchainError =>
    new PchainError(`Cannot open the chain in ${printable(folder)}. ${problem}`);
  // LMDB's own backup has only the data, which may be perfectly whole.
  if (!exists(formatFile)) {
    throw refuse(`${FORMAT_FILE} is missing. Copy it from where the chain came from.`);
  }
  try {
    readJsonFile(formatFile, (json) =>
      checkVersion(asObject(json, "The file").version, "version", FORMAT_VERSION),
    );
  } catch (error) {
    throw error instanceof PchainError ? refuse(error.message) : error;
  }
}

/**
 * Refuses a newer format or a damaged file before anything opens it for writing.
 *
 * @param maxPages How much of the file to check.
 */
export function openChain(dataFolder: string, maxPages = Infinity): Store {
  const folder = join(dataFolder, "chain");
  const dataFile = join(folder, DATA_FILE);
  checkFormat(folder);
  if (!exists(dataFile)) throw damaged(folder, `${DATA_FILE} is missing.`);
  const fault = withFileErrors("read", dataFile, () => findLmdbFault(dataFile, maxPages));
  if (fault) throw damaged(folder, `${DATA_FILE} ${fault}.`);
  withFileErrors("write", dataFile, () => accessSync(dataFile, constants.W_OK));
  return openStore(folder);
}
