import { randomUUID } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { withFileErrors } from "./text-file.js";

/** For a file that only its owner may read. */
export const PRIVATE_FILE = 0o600;

/** Writes a file, and its folder. Whenever this stops, the file is whole: the old or the new. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  withFileErrors("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
    try {
      writeFileSync(draft, content, { mode, flag: "wx", flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
