// A chain on disk: the folder `chain` inside a data folder. docs/formats.md describes it.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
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
import { replaceFile } from "./write-file.js";

const FORMAT_VERSION = 1;
const FORMAT_FILE = "format.json";
const DATA_FILE = "data.mdb";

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
