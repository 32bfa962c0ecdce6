// One contract may import another's declaration from the destination. Those are brought up to date
// first, so that the order of the sources does not matter, nor whether the files are there yet.
import { basename, resolve } from "node:path";
import type { Abi } from "../../runtime/abi/abi.js";
import { declarationOf } from "../declaration/declaration.js";
import { realPath, Seen } from "../sources/seen.js";
import { writeFiles } from "../write-files.js";

type Load = (source: string, seen: Seen) => Promise<{ name: string; abi: Abi }>;

/** @throws the error of a source whose declaration is imported, since its importers' are echoes. */
export async function writeImportedDeclarations(
  sources: string[],
  destination: string,
  load: Load,
  watched: Seen,
): Promise<void> {
  // Each pass settles one more link of a chain of imports.
  for (let pass = 1; ; pass++) {
    const [seen, written] = [new Seen(), new Seen()];
    const abis = new Map<string, Abi>();
    const errors = new Map<string, unknown>();
    for (const source of sources) {
      await load(source, seen).then(
        ({ name, abi }) => abis.set(fileOf(name), abi),
        (error) => errors.set(fileOf(basename(resolve(source), ".ts")), error),
      );
    }
    const sought = new Set(Object.keys(seen.stamps).map(realPath));
    const isImported = (file: string): boolean => sought.has(realPath(resolve(destination, file)));
    for (const [file, abi] of abis) {
      if (!isImported(file)) continue;
      written.look(resolve(destination, file));
      writeFiles({ [file]: declarationOf(abi).source }, destination);
    }
    if (written.hasChanged() && pass < sources.length) continue;
    watched.add(seen.stamps);
    for (const [file, error] of errors) if (isImported(file)) throw error;
    return;
  }
}

function fileOf(name: string): string {
  return `${name}.declaration.ts`;
}
