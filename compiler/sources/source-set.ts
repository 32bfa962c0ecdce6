// Finds and reads the files of a build, and gives each the name that the compiler knows it by.
// Names never depend on where the project is: the user's files are named from the entry's folder,
// and a package's as `~lib/<package>/…`.
import { readdirSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { readTextFile } from "../../runtime/workspace/text-file.js";
import { dependencyFolder, packageFolder, sdkFolder } from "../toolchain.js";
import { isFile } from "./entry.js";
import { STANDARD_REPLACEMENTS } from "./standard-library.js";

export const LIBRARY = "~lib/";
export const SDK = `${LIBRARY}pchain-as/assembly/`;
export const BIGNUM = `${LIBRARY}as-bignum/`;

export interface SourceFile {
  /** Without the extension. */
  name: string;
  path: string;
  text: string;
}

export class SourceSet {
  readonly files = new Map<string, SourceFile>();
  /** Paths that were looked for in vain. If one appears, the build is out of date. */
  readonly missing = new Set<string>();
  readonly entry: SourceFile;
  private readonly standardFolder = join(dependencyFolder("assemblyscript"), "std", "assembly");
  /** The folder of each package in use, and the start of its files' names. */
  private readonly packages = new Map<string, string>([
    [sdkFolder, SDK],
    [dependencyFolder("as-bignum"), BIGNUM],
  ]);

  constructor(private readonly entryPath: string) {
    this.entry = this.open(entryPath);
  }

  /** The file that `specifier` means in the file `from`, if there is one. */
  resolve(specifier: string, from: SourceFile): SourceFile | undefined {
    const bare = specifier.replace(/^~lib\/|\.[jt]s$/g, "");
    if (bare.startsWith(".")) {
      if (this.isStandard(from)) {
        const target = join(dirname(from.name.slice(LIBRARY.length)), bare);
        return this.standard(target.split(sep).join("/"));
      }
      return this.openFirst(resolve(dirname(from.path), bare));
    }
    return this.inPackage(bare, from) ?? this.standard(bare);
  }

  /** A file of AssemblyScript's standard library. */
  standard(name: string): SourceFile | undefined {
    const path = Object.hasOwn(STANDARD_REPLACEMENTS, name)
      ? join(sdkFolder, "std", STANDARD_REPLACEMENTS[name]!)
      : join(this.standardFolder, `${name}.ts`);
    return isFile(path) ? this.read(LIBRARY + name, path) : undefined;
  }

  sdk(name: string): SourceFile {
    return this.read(SDK + name, join(sdkFolder, `${name}.ts`));
  }

  /** Whether the file comes with the toolchain, so that its version stands for its text. */
  isBuiltIn(file: SourceFile): boolean {
    return this.isStandard(file) || file.name.startsWith(SDK) || file.name.startsWith(BIGNUM);
  }

  /** Whether the file has the rules of the user's own code. */
  isContractCode({ name }: SourceFile): boolean {
    return !name.startsWith(LIBRARY);
  }

  private isStandard({ path }: SourceFile): boolean {
    return isInside(path, this.standardFolder) || isInside(path, join(sdkFolder, "std"));
  }

  private inPackage(specifier: string, from: SourceFile): SourceFile | undefined {
    const [, name, subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/.exec(specifier) ?? [];
    if (name === undefined) return undefined;
    if (name === "pchain-as") {
      return subpath.startsWith("assembly")
        ? this.openFirst(join(packageFolder, subpath))
        : undefined;
    }
    if (this.isStandard(from)) return undefined;
    const folder = name === "as-bignum" ? dependencyFolder(name) : this.findPackage(name, from);
    if (folder === undefined) return undefined;
    if (!this.packages.has(folder)) {
      // A second version of a package needs a name of its own.
      const isTaken = [...this.packages.values()].includes(`${LIBRARY}${name}/`);
      this.packages.set(folder, `${LIBRARY}${name}${isTaken ? `~${this.packages.size}` : ""}/`);
    }
    return (
      this.openFirst(join(folder, subpath)) ?? this.openFirst(join(folder, "assembly", subpath))
    );
  }

  private findPackage(name: string, from: SourceFile): string | undefined {
    for (let folder = dirname(from.path); ; folder = dirname(folder)) {
      const candidate = join(folder, "node_modules", name);
      if (this.exists(join(candidate, "package.json"))) return realpathSync(candidate);
      if (folder === dirname(folder)) return undefined;
    }
  }

  private openFirst(base: string): SourceFile | undefined {
    const path = [`${base}.ts`, join(base, "index.ts")].find((one) => this.exists(one));
    return path === undefined ? undefined : this.open(realpathSync(path));
  }

  private exists(path: string): boolean {
    if (isFile(path)) return true;
    this.missing.add(path);
    return false;
  }

  private open(path: string): SourceFile {
    // The innermost package wins, as packages can lie inside each other.
    const [folder, prefix] = [...this.packages]
      .filter(([candidate]) => isInside(path, candidate))
      .sort(([a], [b]) => b.length - a.length)[0] ?? [dirname(this.entryPath), ""];
    return this.read(prefix + relative(folder, path).split(sep).join("/").slice(0, -3), path);
  }

  private read(name: string, path: string): SourceFile {
    let file = this.files.get(name);
    if (!file) this.files.set(name, (file = { name, path, text: readTextFile(path) }));
    return file;
  }

  /** The names of the standard library's files whose exports are global. */
  standardGlobals(): string[] {
    const files = readdirSync(this.standardFolder).filter((file) => /(?<!\.d)\.ts$/.test(file));
    return [...files.map((file) => file.slice(0, -3)).sort(), "contract-runtime"];
  }
}

function isInside(path: string, folder: string): boolean {
  return path.startsWith(folder + sep);
}
