import { realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { PchainError } from "../../runtime/protocol/errors.js";
import { withFileErrors } from "../../runtime/workspace/text-file.js";
import { printable } from "../../runtime/protocol/text.js";
import { isFile, Seen } from "./seen.js";

export interface Entry {
  /** What the build's files are called. */
  name: string;
  /** The real path of the file that the build starts from. */
  file: string;
}

/** Where a folder's build may start, in order of preference. */
export function entriesOf(folder: string): string[] {
  return [join(folder, "index.ts"), join(folder, "assembly", "index.ts")];
}

export function findEntry(source: string, seen = new Seen()): Entry {
  const path = resolve(source);
  const shown = printable(source);
  [path, ...entriesOf(path)].some((candidate) => seen.look(candidate));
  if (!withFileErrors("read", source, () => statSync(path)).isDirectory()) {
    if (path.endsWith(".ts")) return { name: basename(path, ".ts"), file: realpathSync(path) };
    throw new PchainError(`${shown} is not a contract's source. Give a folder or a .ts file.`);
  }
  const file = entriesOf(path).find(isFile);
  if (file) return { name: basename(path), file: realpathSync(file) };
  throw new PchainError(
    `${shown} has no index.ts or assembly/index.ts. Add one, or give the contract's file instead.`,
  );
}
