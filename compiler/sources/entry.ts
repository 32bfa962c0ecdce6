import { realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { PchainError } from "../../runtime/protocol/errors.js";
import { withFileErrors } from "../../runtime/workspace/text-file.js";
import { printable } from "../../runtime/protocol/text.js";

export interface Entry {
  /** What the build's files are called. */
  name: string;
  /** The real path of the file that the build starts from. */
  file: string;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findEntry(source: string): Entry {
  const path = resolve(source);
  const shown = printable(source);
  if (!withFileErrors("read", source, () => statSync(path)).isDirectory()) {
    if (path.endsWith(".ts")) return { name: basename(path, ".ts"), file: realpathSync(path) };
    throw new PchainError(`${shown} is not a contract's source. Give a folder or a .ts file.`);
  }
  const file = [join(path, "index.ts"), join(path, "assembly", "index.ts")].find(isFile);
  if (file) return { name: basename(path), file: realpathSync(file) };
  throw new PchainError(
    `${shown} has no index.ts or assembly/index.ts. Add one, or give the contract's file instead.`,
  );
}
