// The packages that a build uses: where each is, and what it says of itself.
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Inputs } from "./inputs.js";
import { parseManifest } from "./manifest.js";
import type { Manifest } from "./manifest.js";

export interface Package {
  /** No two packages of a build have the same. */
  name: string;
  /** Its real path. */
  folder: string;
  /** Absent if its package.json does not say. */
  isContract?: boolean;
  /** Where its author edits it, if that is on this machine and it has not said what it is. */
  workspace?: string;
}

/** How a dependency on a folder is written. Some package managers copy it, and do not link it. */
const LOCAL_FOLDER = /^(?:file:|(?=\.\.?\/))(?!.*\.(?:tgz|tar\.gz|tar)$)(.+)$/;
const PLAIN_NAME = /^(@[\w.-]+\/)?\w[\w.-]*$/;

export function isInside(path: string, folder: string): boolean {
  return path.startsWith(folder + sep);
}

export class Packages {
  private readonly byFolder = new Map<string, Package>();

  constructor(
    private readonly inputs: Inputs,
    private readonly entryPath: string,
  ) {}

  /** The package that `name` means in the file `importer`. */
  find(name: string, importer: string): Package | undefined {
    for (let parent = dirname(importer); ; parent = dirname(parent)) {
      const installed = join(parent, "node_modules", name);
      const manifest = this.manifestIn(installed);
      if (manifest) {
        const found = this.add(name, realpathSync(installed), manifest);
        if (found.isContract === undefined) found.workspace ??= this.workspaceOf(name, parent);
        return found;
      }
      if (parent === dirname(parent)) return undefined;
    }
  }

  /**
   * The innermost package around a file that has been imported by name, or says what it is. Any
   * other package.json on the way is just a file in somebody's folder.
   */
  around(path: string): Package | undefined {
    let mayDeclare = true;
    for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
      const known = this.byFolder.get(folder);
      if (known) return known;
      // A package does not speak for its dependencies, nor for the contract that is being built.
      mayDeclare &&= basename(folder) !== "node_modules" && !isInside(this.entryPath, folder);
      const manifest = mayDeclare ? this.manifestIn(folder) : undefined;
      if (manifest?.isContract === undefined) continue;
      const { name = "" } = manifest;
      return this.add(PLAIN_NAME.test(name) ? name : "unnamed", folder, manifest);
    }
    return undefined;
  }

  private add(wanted: string, folder: string, { isContract }: Manifest): Package {
    let found = this.byFolder.get(folder);
    if (!found) {
      // A second version of a package needs a name of its own, as does a copy of the toolchain's.
      const taken = ["pchain-as", "as-bignum", ...[...this.byFolder.values()].map((it) => it.name)];
      const name = taken.includes(wanted) ? `${wanted}~${taken.length}` : wanted;
      this.byFolder.set(folder, (found = { name, folder, isContract }));
    }
    return found;
  }

  private manifestIn(folder: string): Manifest | undefined {
    const path = join(folder, "package.json");
    if (!this.inputs.exists(path)) return undefined;
    return parseManifest(realpathSync(path), this.inputs.read(path));
  }

  private workspaceOf(name: string, parent: string): string | undefined {
    const modules = realpathSync(join(parent, "node_modules"));
    const folder = realpathSync(join(modules, name));
    // pnpm and its like link every package, but only into a store in a node_modules.
    const isInstalled = isInside(folder, modules) || folder.split(sep).includes("node_modules");
    if (!isInstalled) return folder;
    const wanted = String(this.manifestIn(parent)?.dependencies[name]);
    if (wanted.startsWith("workspace:")) return folder;
    const source = LOCAL_FOLDER.exec(wanted)?.[1];
    return source && resolve(parent, source);
  }
}
