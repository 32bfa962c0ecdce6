import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { withFileErrors } from "../runtime/workspace/text-file.js";
import { replaceFile } from "../runtime/workspace/write-file.js";

/** Writes files by their names, and returns their paths. */
export function writeFiles(
  files: Record<string, string | Uint8Array>,
  destination: string,
): string[] {
  withFileErrors("create", destination, () => mkdirSync(destination, { recursive: true }));
  return Object.entries(files).map(([file, content]) => {
    const path = join(destination, file);
    // Test workers build side by side, and a watcher should hear only of real changes.
    if (!holds(path, content)) replaceFile(path, content);
    return path;
  });
}

function holds(path: string, content: string | Uint8Array): boolean {
  try {
    return readFileSync(path).equals(Buffer.from(content));
  } catch {
    return false;
  }
}
