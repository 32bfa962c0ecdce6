// A chain on disk: the folder `chain` inside a data folder. docs/formats.md describes it.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PchainError } from "../protocol/errors.js";
import { readJsonFile } from "../protocol/json.js";
import { asObject, checkVersion } from "../protocol/json-shape.js";
import { printable } from "../protocol/text.js";
import { withFileErrors } from "../workspace/text-file.js";
import type { Protocol } from "../protocol/transaction.js";
import { replaceFile } from "../workspace/write-file.js";
import { History } from "./history.js";
import { findLmdbFault } from "./lmdb-check.js";
import { damaged, LmdbStore } from "./lmdb-store.js";
import { MemoryStore, type Store } from "./store.js";

const FORMAT_VERSION = 1;
const FORMAT_FILE = "format.json";
const DATA_FILE = "data.mdb";

export function memoryStore(protocol: Protocol): Store {
  const store = new MemoryStore();
  History.start(store, protocol);
  return store;
}

export function hasChain(dataFolder: string): boolean {
  return existsSync(join(dataFolder, "chain"));
}

/** The chain is made aside and renamed into place, so one that exists is always complete. */
export async function createChain(dataFolder: string, protocol: Protocol): Promise<void> {
  const draft = withFileErrors("create", dataFolder, () => {
    mkdirSync(dataFolder, { recursive: true });
    return mkdtempSync(join(dataFolder, "new-chain-"));
  });
  try {
    replaceFile(join(draft, FORMAT_FILE), `${JSON.stringify({ version: FORMAT_VERSION })}\n`);
    const store = new LmdbStore(draft);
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

/** Refuses a newer format or a damaged file before anything opens it for writing. */
export function openChain(dataFolder: string): Store {
  const folder = join(dataFolder, "chain");
  const [formatFile, dataFile] = [join(folder, FORMAT_FILE), join(folder, DATA_FILE)];
  if (!existsSync(formatFile)) throw damaged(folder, `${FORMAT_FILE} is missing.`);
  try {
    readJsonFile(formatFile, (json) =>
      checkVersion(asObject(json, "The file").version, "version", FORMAT_VERSION),
    );
  } catch (error) {
    if (!(error instanceof PchainError)) throw error;
    throw new PchainError(`Cannot open the chain in ${printable(folder)}. ${error.message}`);
  }
  if (!existsSync(dataFile)) throw damaged(folder, `${DATA_FILE} is missing.`);
  const fault = withFileErrors("read", dataFile, () => findLmdbFault(dataFile));
  if (fault) throw damaged(folder, `${DATA_FILE} ${fault}.`);
  return new LmdbStore(folder);
}
