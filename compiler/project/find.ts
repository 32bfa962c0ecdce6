// Finds the contracts in a project's folders, without loading the compiler.
import { basename, join, resolve } from "node:path";
import { entriesOf } from "../sources/entry.js";
import { isInside } from "../sources/packages.js";
import { isFile, realPath, Seen } from "../sources/seen.js";
import { type SourceFile, SourceSet } from "../sources/source-set.js";

export const DEFAULT_FOLDER = "contracts";

const SOURCE = /(?<!\.(?:d|client|declaration|test|spec))\.ts$/;
const COMMENT_OR_STRING =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'])(?:\\\r?[^]|(?!\1)[^\\\n])*\1|`(?:\\[^]|[^`\\])*`/g;
const IMPORT = /\b(?:from|import)\s*["']([^"'\n]+)["']/g;

export interface Found {
  name: string;
  /** A folder or a file, as `buildContract` takes it. */
  source: string;
}

interface Candidate extends Found {
  /** The real path of the file that has its `@contract`. */
  home: string;
  /** Of those that lead to one `@contract`, the lowest rank is that contract. */
  rank: number;
}

/** `entry` and all that it imports, but for the toolchain's files. */
export function* filesOf(entry: string, seen: Seen): Generator<SourceFile> {
  const sources = new SourceSet(entry, seen);
  const queue = new Set([sources.entry]);
  for (const file of queue) {
    yield file;
    const code = file.text.replace(COMMENT_OR_STRING, (text) => (text[0] === "/" ? " " : text));
    for (const [, specifier] of code.matchAll(IMPORT)) {
      const imported = sources.resolve(specifier!, file);
      if (imported && !sources.comesWithToolchain(imported)) queue.add(imported);
    }
  }
}

/** A comment or a string that is left open hides nothing, so that a build gets to report it. */
function hasContract(text: string): boolean {
  let isOpen = false;
  const code = text.replace(COMMENT_OR_STRING, (piece) => {
    isOpen ||= piece.startsWith("/*") && !piece.slice(2).endsWith("*/");
    return " ";
  });
  if (/@contract\b/.test(code)) return true;
  return (isOpen || code.includes("`")) && /^[ \t]*@contract\b/m.test(text);
}

/** The files with a `@contract` that `entry` leads to. Its own hides any other. */
function homesOf(entry: string, seen: Seen): string[] {
  const homes: string[] = [];
  try {
    for (const { path, text } of filesOf(entry, seen)) {
      if (!hasContract(text)) continue;
      if (path === entry) return [entry];
      homes.push(path);
    }
    return homes;
  } catch {
    // What cannot be read may be a contract, and its build will say what is wrong.
    return [entry];
  }
}

/**
 * Every file with a `@contract` is one contract. It goes by the name of the innermost folder around
 * it whose entry leads to it, or else by its own. One from beyond `folders` goes by what imports it.
 */
export function findContracts(folders: string[], seen = new Seen()): Found[] {
  const candidates: Candidate[] = [];
  const visited = new Set<string>();

  const consider = (source: string, entry: string, isRoot = false): void => {
    seen.look(entry);
    const file = realPath(entry);
    const [home, other] = homesOf(file, seen);
    if (home === undefined || other !== undefined || (isRoot && home !== file)) return;
    const isOwn = home === file || isInside(home, realPath(source));
    const isWhole = source !== entry;
    const name = isWhole ? basename(source) : basename(source, ".ts");
    candidates.push({ name, source, home, rank: (isOwn ? 0 : 2) + (isWhole ? 0 : 1) });
  };

  const search = (folder: string, isRoot: boolean, outerEntry?: string): void => {
    // Links may lead in a circle.
    const real = realPath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    const entry = entriesOf(folder).find(isFile);
    for (const name of seen.list(folder)) {
      const path = join(folder, name);
      if (name === "node_modules" || name.startsWith(".")) continue;
      // A broken link may come to lead to a folder.
      if (!isFile(path)) search(path, false, entry);
      if (SOURCE.test(name) && seen.look(path) && path !== entry) consider(path, path);
    }
    if (entry !== undefined && entry !== outerEntry) consider(folder, entry, isRoot);
  };

  for (const folder of folders) search(resolve(folder), true);
  const byHome = new Map<string, Found>();
  for (const { name, source, home } of candidates.sort((a, b) => a.rank - b.rank)) {
    if (!byHome.has(home)) byHome.set(home, { name, source });
  }
  return [...byHome.values()].sort((a, b) => (a.source < b.source ? -1 : 1));
}
