// A contract's files are not modules, so vitest does not know which tests depend on them.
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

/** Reports a client as changed whenever its build is. `clients` gives the source of each. */
export function watchContracts({ vite }: Vitest, clients: ReadonlyMap<string, string>): void {
  vite.watcher.on("all", (_event, path) => {
    if (!path.endsWith(".ts") || path.endsWith(".client.ts")) return;
    for (const [client, source] of clients) {
      if (!currentInputs(source)) vite.watcher.emit("change", client);
    }
  });
}
