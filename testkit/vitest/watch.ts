// A contract's files are not modules, so vitest does not know which tests depend on them.
import { unwatchFile, watchFile } from "node:fs";
import { basename, sep } from "node:path";
import type { Vitest } from "vitest/node";
import { readCached } from "../../compiler/cache.js";
import { findEntry } from "../../compiler/sources/entry.js";

/** The files of the build of `source`, unless one of them has changed since or it did not build. */
export function currentInputs(source: string): string[] | undefined {
  try {
    const inputs = readCached(findEntry(source).file)?.inputs;
    return inputs && Object.keys(inputs).filter((path) => inputs[path] !== null);
  } catch {
    return undefined;
  }
}

const isManifest = (path: string): boolean => basename(path) === "package.json";

/** Vite's watcher passes over node_modules, where a package.json can turn a package's checks on. */
export function watchInputs({ vite }: Vitest, paths: string[]): void {
  vite.watcher.add(paths);
  for (const path of paths.filter(
    (it) => isManifest(it) && it.split(sep).includes("node_modules"),
  )) {
    unwatchFile(path);
    watchFile(path, { persistent: false, interval: 500 }, () =>
      vite.watcher.emit("all", "change", path),
    );
  }
}

/** Reports a client as changed whenever its build is. `clients` gives the source of each. */
export function watchContracts({ vite }: Vitest, clients: ReadonlyMap<string, string>): void {
  vite.watcher.on("all", (_event, path) => {
    const isSource = path.endsWith(".ts") && !path.endsWith(".client.ts");
    if (!isSource && !isManifest(path)) return;
    for (const [client, source] of clients) {
      if (!currentInputs(source)) vite.watcher.emit("change", client);
    }
  });
}
