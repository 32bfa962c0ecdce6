import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { withFileErrors } from "./text-file.js";

/** For a file that only its owner may read. */
export const PRIVATE_FILE = 0o600;

/** Writes a file, and its folder. Whenever this stops, the file is whole: the old or the new. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  withFileErrors("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would put a file in the place of a device or pipe, or of a link to the real file.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
    try {
      writeFileSync(draft, content, { mode, flag: "wx", flush: true });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
