// A destination remembers where its builds came from, so that those of a contract that is gone can
// be removed, and nothing else that lies there.
import { readFileSync, rmSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { withFileErrors } from "../../runtime/workspace/text-file.js";
import { isInside } from "../sources/packages.js";
import { isFile } from "../sources/seen.js";
import { writeFiles } from "../write-files.js";
import type { Found } from "./find.js";

const RECORD = ".sources.json";
const VERSION = 1;
const SUFFIXES = [".wasm", ".abi.json", ".client.ts", ".declaration.ts"];

/** Each name's source, from the destination. A record that is not understood removes nothing. */
function readRecord(destination: string): Map<string, string> {
  try {
    const { version, sources } = JSON.parse(readFileSync(join(destination, RECORD), "utf8")) as {
      version: unknown;
      sources: Record<string, string>;
    };
    const entries = version === VERSION ? Object.entries(sources) : [];
    return new Map(
      entries.filter(([name, source]) => name === basename(name) && typeof source === "string"),
    );
  } catch {
    return new Map();
  }
}

function writeRecord(destination: string, record: Map<string, string>): void {
  const sources = Object.fromEntries([...record].sort());
  const text = `${JSON.stringify({ version: VERSION, sources }, null, 2)}\n`;
  writeFiles({ [RECORD]: text }, destination);
}

/** Records that the files called `name` in `destination` were built from `source`. */
export function noteSource(destination: string, name: string, source: string): void {
  const path = relative(destination, source).split(sep).join("/");
  writeRecord(destination, readRecord(destination).set(name, path));
}

/** Removes the builds of what was a contract in `folders` and is not now. Gives their paths. */
export function removeStale(destination: string, folders: string[], found: Found[]): string[] {
  const record = readRecord(destination);
  const stale = [...record.keys()].filter((name) => {
    const source = resolve(destination, record.get(name)!);
    const wasSearched = folders.some((folder) => isInside(source, resolve(folder)));
    return wasSearched && !found.some((contract) => contract.name === name);
  });
  const paths = stale
    .flatMap((name) => SUFFIXES.map((suffix) => join(destination, name + suffix)))
    .filter(isFile);
  for (const path of paths) withFileErrors("remove", path, () => rmSync(path));
  for (const name of stale) record.delete(name);
  if (stale.length > 0) writeRecord(destination, record);
  return paths;
}
