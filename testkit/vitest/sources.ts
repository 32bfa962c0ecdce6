import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { PchainError } from "../../runtime/protocol/errors.js";
import { nearest, printable } from "../../runtime/protocol/text.js";
import { shortPath } from "../style.js";

/** The folder or `.ts` file called `name` in one of `folders`. */
export function findSource(folders: string[], name: string): string {
  const candidates = folders.flatMap((folder) => [join(folder, name), join(folder, `${name}.ts`)]);
  const [found, twin] = candidates.filter((path) => existsSync(path));
  if (found && !twin) return found;
  if (twin) {
    const both = `${shortPath(found!)} and ${shortPath(twin)}`;
    throw new PchainError(printable(`${both} would have the same client. Rename one.`));
  }
  const names = folders.flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));
  const guess = nearest(
    name,
    names.map((file) => file.replace(/\.ts$/, "")),
  );
  const fix = guess ? `Did you mean ${guess}?` : "Name its parent folder in pchain({ contracts }).";
  const place = folders.map(shortPath).join(" or ");
  throw new PchainError(printable(`There is no contract ${name} in ${place}. ${fix}`));
}
