// The user's keys, one encrypted file each.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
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
import { PRIVATE_FILE } from "./write-file.js";

const PRIVATE_FOLDER = 0o700;
const MAX_FILE_NAME_LENGTH = 200;

function keysFolder(): string {
  return join(homeFolder(), "keys");
}

function pathOf(name: string): string {
  return join(keysFolder(), `${fileNameOf(name)}.json`);
}

/** How a key store reaches its owner. Names are given to it printable. */
export interface KeyOwner {
  askPassword(name: string): Promise<string>;
  askNewPassword(name: string): Promise<string>;
  warn(message: string): void;
}

export class Keystore {
  constructor(private readonly owner: KeyOwner) {}

  /** A file that cannot be read is reported, and hides none of the others. */
  list(): KeyFile[] {
    const folder = keysFolder();
    const files = existsSync(folder)
      ? withFileErrors("read", folder, () => readdirSync(folder))
      : [];
    return files
      .filter((file) => file.endsWith(".json"))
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
    if (existsSync(pathOf(account))) return readKeyFile(pathOf(account));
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
    if (existsSync(path)) throw new UsageError(`There is already a key named ${quote(name)}.`);
    const key = encryptKey(name, privateKey, await this.owner.askNewPassword(printable(name)));
    withFileErrors("write", path, () => {
      mkdirSync(keysFolder(), { recursive: true, mode: PRIVATE_FOLDER });
      const text = `${JSON.stringify(key, null, 2)}\n`;
      writeFileSync(path, text, { flag: "wx", mode: PRIVATE_FILE, flush: true });
    });
    return key.public_key;
  }
}
