import { existsSync } from "node:fs";
import { join } from "node:path";
import { findContracts, type Found } from "../../compiler/project/find.js";
import { Seen } from "../../compiler/sources/seen.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { nearest, printable } from "../../runtime/protocol/text.js";
import { shortPath } from "../style.js";

/** The contracts in a project's folders, by the names of their clients. */
export class Sources {
  private search: { seen: Seen; found: Found[] } | undefined;

  constructor(private readonly folders: string[]) {}

  all(): Found[] {
    if (!this.search || this.search.seen.hasChanged()) {
      const seen = new Seen();
      this.search = { seen, found: findContracts(this.folders, seen) };
    }
    return this.search.found;
  }

  /** The folder or `.ts` file called `name`. One that is directly in a folder hides a nested one. */
  find(name: string, all = this.all()): string {
    const direct = this.folders
      .flatMap((folder) => [join(folder, name), join(folder, `${name}.ts`)])
      .filter((path) => existsSync(path));
    const named = all.filter((one) => one.name === name).map(({ source }) => source);
    // If it holds no contract, its build says so.
    const choices = [named.filter((source) => direct.includes(source)), named, direct];
    const [found, twin] = choices.find((sources) => sources.length > 0) ?? [];
    if (found && !twin) return found;
    if (twin) {
      const both = `${shortPath(found!)} and ${shortPath(twin)}`;
      throw new PchainError(printable(`${both} would have the same client. Rename one.`));
    }
    const guess = nearest(
      name,
      all.map((one) => one.name),
    );
    const fix = guess
      ? `Did you mean ${guess}?`
      : "Name its parent folder in pchain({ contracts }).";
    const place = this.folders.map(shortPath).join(" or ");
    throw new PchainError(printable(`There is no contract ${name} in ${place}. ${fix}`));
  }
}
