// Writing that leaves no half of a file behind, and never costs anyone a key.
import { randomUUID } from "node:crypto";
import { closeSync, fsyncSync, linkSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { printable } from "../protocol/text.js";
import { withFileErrors } from "./text-file.js";
import { UsageError } from "./usage-error.js";

/** For a file that only its owner may read. */
export const PRIVATE_FILE = 0o600;

const MAX_KEY_FILE_BYTES = 64 * 1024;
/** pchain_client's own store, and then a stored or an exported key. */
const KEY_CONTENT =
  /^age-encryption\.org\/|^\W*?\{(?=.*"public_key"\s*:)(?=.*"(?:ciphertext|private_key)"\s*:)/s;

type Content = string | Uint8Array;

/** It goes by the content, since a key can be reached by any path, and copied anywhere. */
function holdsKey(path: string): boolean {
  // Without its zeros, UTF-16 reads as ASCII.
  return KEY_CONTENT.test(readFileSync(path, "latin1").replaceAll("\0", ""));
}

/** Fails if anything has that name. A file that cannot be finished is removed. */
function writeNew(path: string, content: Content, mode: number | undefined): void {
  const file = openSync(path, "wx", mode);
  try {
    try {
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}

/** Writes the content beside `path`, for `publish` to give it its name. */
function withDraft(
  path: string,
  content: Content,
  mode: number | undefined,
  publish: (draft: string) => void,
): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  writeNew(draft, content, mode);
  try {
    publish(draft);
  } finally {
    rmSync(draft, { force: true });
  }
}

/**
 * Writes a file, and its folder. Whenever this stops, the file is whole: the old or the new.
 * A file that holds a key is refused.
 */
export function replaceFile(path: string, content: Content, mode?: number): void {
  withFileErrors("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would put a file in the place of a device or pipe, or of a link to the real file.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    if (existing && existing.size <= MAX_KEY_FILE_BYTES && holdsKey(path)) {
      throw new UsageError(
        `${printable(path)} holds a key, so it was not replaced. Choose another file.`,
      );
    }
    const target = existing ? realpathSync(path) : path;
    withDraft(target, content, mode, (draft) => renameSync(draft, target));
  });
}

/** Makes a file's new name outlast a power cut, on the systems that can. */
export function flushFolderOf(path: string): void {
  try {
    const folder = openSync(dirname(path), "r");
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
  } catch {
    // Windows cannot open a folder. The file itself is written.
  }
}

/**
 * Writes a new file, and its folder, whole or not at all. False if anything has that name, be it
 * a link to nowhere or a file that another process made a moment ago.
 */
export function createFile(path: string, content: Content, mode?: number): boolean {
  let isCreated = true;
  withFileErrors("write", path, () =>
    withDraft(path, content, mode, (draft) => {
      try {
        // Unlike a rename, a link replaces nothing.
        linkSync(draft, path);
      } catch {
        // The name is taken, or the disk has no links, as on a FAT stick. This tells which.
        try {
          writeNew(path, content, mode);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
          isCreated = false;
        }
      }
    }),
  );
  if (isCreated) flushFolderOf(path);
  return isCreated;
}
