// Keeps the last build of each entry file, so that an unchanged contract never loads the compiler.
// The cache lives inside the package, where it is as trusted as the compiler itself. It is only a
// short cut: whatever goes wrong with it, the contract is built afresh.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { sha256Hex } from "../runtime/protocol/hash.js";
import { hashText } from "./artifacts.js";
import type { Artifacts } from "./artifacts.js";
import { Seen } from "./sources/seen.js";
import { packageFolder, toolchainFingerprint } from "./toolchain.js";

const FOLDER = join(packageFolder, "node_modules", ".cache", "pchain-as");
const MAX_ENTRIES = 256;

function pathFor(entryFile: string): string {
  return join(FOLDER, hashText(`${toolchainFingerprint()} ${entryFile}`));
}

export function readCached(entryFile: string): Artifacts | undefined {
  try {
    const artifacts = deserialize(readFileSync(pathFor(entryFile))) as Artifacts;
    const isIntact = sha256Hex(artifacts.wasm) === artifacts.abi.build.wasmHash;
    const isCurrent = !new Seen(artifacts.inputs).hasChanged();
    // The bytes are copied, as those that were read share one buffer.
    return isIntact && isCurrent ? { ...artifacts, wasm: artifacts.wasm.slice() } : undefined;
  } catch {
    return undefined;
  }
}

/** The hash of each entry's code, by its file and that file's time. */
let codeHashes = new Map<string, string>();

/** The latest build of this code that any tool made here, whatever has become of its sources since. */
export function findCached(wasmHash: string): Artifacts | undefined {
  const read = (path: string): Artifacts => deserialize(readFileSync(path)) as Artifacts;
  const earlier = codeHashes;
  codeHashes = new Map();
  let found: Artifacts | undefined;
  let foundAt = -Infinity;
  for (const name of existsSync(FOLDER) ? readdirSync(FOLDER) : []) {
    try {
      const path = join(FOLDER, name);
      const { mtimeMs } = statSync(path);
      const key = `${name} ${mtimeMs}`;
      const hash = earlier.get(key) ?? sha256Hex(read(path).wasm);
      codeHashes.set(key, hash);
      if (hash === wasmHash && mtimeMs > foundAt) [found, foundAt] = [read(path), mtimeMs];
    } catch {
      // Another process is writing the entry, or has dropped it.
    }
  }
  return found?.abi.build.wasmHash === wasmHash ? found : undefined;
}

export function writeCached(entryFile: string, artifacts: Artifacts): void {
  try {
    mkdirSync(FOLDER, { recursive: true });
    // Renaming is atomic, so another process sees the whole entry or none.
    const draft = join(FOLDER, randomUUID());
    writeFileSync(draft, serialize(artifacts));
    renameSync(draft, pathFor(entryFile));
    dropOldest();
  } catch {
    // A package that is installed read-only has no cache.
  }
}

function dropOldest(): void {
  const paths = readdirSync(FOLDER).map((name) => join(FOLDER, name));
  if (paths.length <= MAX_ENTRIES) return;
  const byAge = paths.map((path) => ({ path, time: statSync(path).mtimeMs }));
  byAge.sort((a, b) => b.time - a.time);
  for (const { path } of byAge.slice(MAX_ENTRIES)) rmSync(path, { force: true });
}
