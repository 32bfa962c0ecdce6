// The user's keys, one encrypted file each.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Address, isAddress } from "../runtime/protocol/address.js";
import type { PrivateKey } from "../runtime/protocol/ed25519.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { decryptKey, encryptKey, type KeyFile, readKeyFile } from "../runtime/protocol/key-file.js";
import { printable, quote } from "../runtime/protocol/text.js";
import { withFileErrors } from "../runtime/workspace/text-file.js";
import { PRIVATE_FILE } from "../runtime/workspace/write-file.js";
import { fileNameOf } from "./file-name.js";
import { homeFolder } from "./home.js";
import { UsageError, warn } from "./report.js";

const PRIVATE_FOLDER = 0o700;
const MAX_FILE_NAME_LENGTH = 200;

function keysFolder(): string {
  return join(homeFolder(), "keys");
}

function pathOf(name: string): string {
  return join(keysFolder(), `${fileNameOf(name)}.json`);
}

/** A file that cannot be read is reported, and hides none of the others. */
export function listKeys(): KeyFile[] {
  const folder = keysFolder();
  const files = existsSync(folder) ? withFileErrors("read", folder, () => readdirSync(folder)) : [];
  return files
    .filter((file) => file.endsWith(".json"))
    .sort()
    .flatMap((file) => {
      try {
        return readKeyFile(join(folder, file));
      } catch (error) {
        if (!(error instanceof PchainError)) throw error;
        warn(error.message);
        return [];
      }
    });
}

/** By its name or its address. */
export function findKey(account: string): KeyFile | undefined {
  if (existsSync(pathOf(account))) return readKeyFile(pathOf(account));
  return isAddress(account) ? listKeys().find((key) => key.public_key === account) : undefined;
}

export async function unlockKey(key: KeyFile): Promise<PrivateKey> {
  const { askPassword } = await import("./password.js");
  return decryptKey(key, await askPassword(printable(key.name)));
}

/** Never replaces a key, which might be the only copy. */
export async function saveKey(name: string, privateKey: PrivateKey): Promise<Address> {
  if (!name || isAddress(name) || fileNameOf(name).length > MAX_FILE_NAME_LENGTH) {
    throw new UsageError("A key's name must be short, not empty, and not look like an address.");
  }
  const path = pathOf(name);
  if (existsSync(path)) throw new UsageError(`There is already a key named ${quote(name)}.`);
  const { askNewPassword } = await import("./password.js");
  const key = encryptKey(name, privateKey, await askNewPassword(printable(name)));
  withFileErrors("write", path, () => {
    mkdirSync(keysFolder(), { recursive: true, mode: PRIVATE_FOLDER });
    const text = `${JSON.stringify(key, null, 2)}\n`;
    writeFileSync(path, text, { flag: "wx", mode: PRIVATE_FILE, flush: true });
  });
  return key.public_key;
}
