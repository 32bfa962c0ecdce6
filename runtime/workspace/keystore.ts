// The user's keys, one encrypted file each.
import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Address, isAddress } from "../protocol/address.js";
import type { PrivateKey } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { printable, quote } from "../protocol/text.js";
import { fileNameOf } from "./file-name.js";
import { homeFolder } from "./home.js";
import { decryptKey, encryptKey, type KeyFile, readKeyFile } from "./key-file.js";
import { withFileErrors } from "./text-file.js";
import { UsageError } from "./usage-error.js";
import { createFile, flushFolderOf, PRIVATE_FILE } from "./write-file.js";

const PRIVATE_FOLDER = 0o700;
const MAX_FILE_NAME_LENGTH = 200;

function keysFolder(): string {
  return join(homeFolder(), "keys");
}

function pathOf(name: string): string {
  return join(keysFolder(), `${fileNameOf(name)}.json`);
}

/** What version 0.1.0 leaves on a full disk. It holds no key. */
function isEmptyFile(path: string): boolean {
  const stats = withFileErrors("read", path, () => lstatSync(path, { throwIfNoEntry: false }));
  return stats !== undefined && stats.isFile() && stats.size === 0;
}

function isTaken(path: string): boolean {
  return existsSync(path) && !isEmptyFile(path);
}

/** False if a key took its place first. */
function replaceEmptyFile(path: string, text: string): boolean {
  // One process at a time can have this name, so none renames over the key of another.
  const claim = `${path}.new`;
  if (!createFile(claim, text, PRIVATE_FILE)) {
    throw new UsageError(
      `Another command is storing a key of that name. If none is running, delete ${printable(claim)}.`,
    );
  }
  return withFileErrors("write", path, () => {
    let isRenamed = false;
    try {
      if (!isEmptyFile(path)) return false;
      renameSync(claim, path);
      isRenamed = true;
      flushFolderOf(path);
      return true;
    } finally {
      if (!isRenamed) rmSync(claim, { force: true });
    }
  });
}

/** How a key store reaches its owner. Names are given to it printable. */
export interface KeyOwner {
  askPassword(name: string): Promise<string>;
  askNewPassword(name: string): Promise<string>;
  warn(message: string): void;
}

export class Keystore {
  constructor(readonly owner: KeyOwner) {}

  /** A file that cannot be read is reported, and hides none of the others. */
  list(): KeyFile[] {
    const folder = keysFolder();
    const files = existsSync(folder)
      ? withFileErrors("read", folder, () => readdirSync(folder))
      : [];
    return files
      .filter((file) => file.endsWith(".json") && !isEmptyFile(join(folder, file)))
      .sort()
      .flatMap((file) => {
        try {
          return readKeyFile(join(folder, file));
        } catch (error) {
          if (!(error instanceof PchainError)) throw error;
          this.owner.warn(error.message);
          return [];
        }
      });
  }

  /** By its name or its address. */
  find(account: string): KeyFile | undefined {
    if (isTaken(pathOf(account))) return readKeyFile(pathOf(account));
    return isAddress(account) ? this.list().find((key) => key.public_key === account) : undefined;
  }

  async unlock(key: KeyFile): Promise<PrivateKey> {
    return decryptKey(key, await this.owner.askPassword(printable(key.name)));
  }

  /** Never replaces a key, which might be the only copy. */
  async save(name: string, privateKey: PrivateKey): Promise<Address> {
    if (!name || isAddress(name) || fileNameOf(name).length > MAX_FILE_NAME_LENGTH) {
      throw new UsageError("A key's name must be short, not empty, and not look like an address.");
    }
    const path = pathOf(name);
    const refusal = new UsageError(`There is already a key named ${quote(name)}.`);
    if (isTaken(path)) throw refusal;
    const key = encryptKey(name, privateKey, await this.owner.askNewPassword(printable(name)));
    const text = `${JSON.stringify(key, null, 2)}\n`;
    withFileErrors("write", path, () =>
      mkdirSync(keysFolder(), { recursive: true, mode: PRIVATE_FOLDER }),
    );
    const isStored = isEmptyFile(path)
      ? replaceEmptyFile(path, text)
      : createFile(path, text, PRIVATE_FILE);
    if (!isStored) throw refusal;
    return key.public_key;
  }
}
