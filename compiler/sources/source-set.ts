// Finds and reads the files of a build, and gives each the name that the compiler knows it by.
// Names never depend on where the project is: the user's files are named from the entry's folder,
// and a package's as `~lib/<package>/…`. A package that is contract code has another prefix, since
// `~lib/` is how AssemblyScript, the checks and the debugging tools all know a library.
import { readdirSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { readTextFile } from "../../runtime/workspace/text-file.js";
import { hashText } from "../artifacts.js";
import { dependencyFolder, packageFolder, sdkFolder } from "../toolchain.js";
import { Inputs } from "./inputs.js";
import { isInside, Packages } from "./packages.js";
import type { Package } from "./packages.js";
import { isFile, type Seen } from "./seen.js";
import { STANDARD_REPLACEMENTS } from "./standard-library.js";

export const LIBRARY = "~lib/";
export const SDK = `${LIBRARY}pchain-as/assembly/`;
export const BIGNUM = `${LIBRARY}as-bignum/`;
const CONTRACT_PACKAGE = "@contract-package/";
/** `pchain-as/contracts` comes with the SDK, but is contract code. */
const PARTS = `${CONTRACT_PACKAGE}pchain-as/contracts/`;
const partsFolder = join(sdkFolder, "contracts");
const replacementsFolder = join(sdkFolder, "std");

export interface SourceFile {
  /** Without the extension. */
  name: string;
  path: string;
  text: string;
  /** Absent for the user's own files and the toolchain's. */
  package?: Package;
}

export class SourceSet {
  readonly files = new Map<string, SourceFile>();
  readonly inputs: Inputs;
  readonly entry: SourceFile;
  private readonly standardFolder = join(dependencyFolder("assemblyscript"), "std", "assembly");
  private readonly standardPrefixes = [this.standardFolder, replacementsFolder].map((it) =>
    join(it, sep),
  );
  private readonly bignumFolder = dependencyFolder("as-bignum");
  private readonly packages: Packages;
  /** The toolchain's own imports are most of a build's, and each is followed twice or more. */
  private readonly builtInImports = new Map<string, SourceFile | undefined>();

  constructor(
    private readonly entryPath: string,
    seen?: Seen,
  ) {
    this.inputs = new Inputs(seen);
    this.packages = new Packages(this.inputs, entryPath);
    this.entry = this.open(entryPath);
  }

  /** The file that `specifier` means in the file `from`, if there is one. */
  resolve(specifier: string, from: SourceFile): SourceFile | undefined {
    if (!this.isBuiltIn(from)) return this.lookUp(specifier, from);
    const key = `${dirname(from.name)} ${specifier}`;
    if (!this.builtInImports.has(key)) this.builtInImports.set(key, this.lookUp(specifier, from));
    return this.builtInImports.get(key);
  }

  private lookUp(specifier: string, from: SourceFile): SourceFile | undefined {
    const bare = specifier.replace(/^~lib\/|\.[jt]s$/g, "");
    if (bare.startsWith(".")) {
      if (this.isStandard(from)) {
        const target = join(dirname(from.name.slice(LIBRARY.length)), bare);
        return this.standard(target.split(sep).join("/"));
      }
      return this.openFirst(resolve(dirname(from.path), bare), from);
    }
    return this.inPackage(bare, from) ?? this.standard(bare);
  }

  /** A file of AssemblyScript's standard library. */
  standard(name: string): SourceFile | undefined {
    const path = Object.hasOwn(STANDARD_REPLACEMENTS, name)
      ? join(replacementsFolder, STANDARD_REPLACEMENTS[name]!)
      : join(this.standardFolder, `${name}.ts`);
    return isFile(path) ? this.readBuiltIn(LIBRARY + name, path) : undefined;
  }

  sdk(name: string): SourceFile {
    return this.readBuiltIn(SDK + name, join(sdkFolder, `${name}.ts`));
  }

  /** Whether the file is one of the toolchain's libraries, which are not contract code. */
  isBuiltIn(file: SourceFile): boolean {
    return this.isStandard(file) || file.name.startsWith(SDK) || file.name.startsWith(BIGNUM);
  }

  /** Whether the toolchain's version stands for the file's text, as it does for the parts too. */
  comesWithToolchain(file: SourceFile): boolean {
    return this.isBuiltIn(file) || file.name.startsWith(PARTS);
  }

  /** Whether the file has the rules of the user's own code. */
  isContractCode({ name }: SourceFile): boolean {
    return !name.startsWith(LIBRARY);
  }

  /** What an ABI records of the sources, from which `verify` tells why two builds differ. */
  hashes(): Record<string, string> {
    const hashes: Record<string, string> = {};
    for (const file of this.files.values()) {
      if (this.comesWithToolchain(file)) continue;
      const name = file.package ? file.name.replace(CONTRACT_PACKAGE, LIBRARY) : file.name;
      hashes[`${name}.ts`] = hashText(file.text);
      // Nothing else in a package.json changes the bytes.
      if (file.package?.isContract) {
        hashes[`${LIBRARY}${file.package.name}/package.json#pchain.contract`] = hashText("true");
      }
    }
    return hashes;
  }

  private isStandard({ path }: SourceFile): boolean {
    return this.standardPrefixes.some((prefix) => path.startsWith(prefix));
  }

  private inPackage(specifier: string, from: SourceFile): SourceFile | undefined {
    const [, name, subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/.exec(specifier) ?? [];
    if (name === undefined) return undefined;
    if (name === "pchain-as") {
      if (subpath === "contracts") return this.openFirst(partsFolder);
      return subpath.startsWith("assembly")
        ? this.openFirst(join(packageFolder, subpath))
        : undefined;
    }
    if (this.isStandard(from)) return undefined;
    const folder =
      name === "as-bignum" ? this.bignumFolder : this.packages.find(name, from.path)?.folder;
    if (folder === undefined) return undefined;
    return (
      this.openFirst(join(folder, subpath)) ?? this.openFirst(join(folder, "assembly", subpath))
    );
  }

  /** `neighbour` is the file that imports this one by a relative path, if one does. */
  private openFirst(base: string, neighbour?: SourceFile): SourceFile | undefined {
    const path = [`${base}.ts`, join(base, "index.ts")].find((one) => this.inputs.exists(one));
    return path === undefined ? undefined : this.open(path, neighbour);
  }

  private open(spelt: string, neighbour?: SourceFile): SourceFile {
    const path = this.inputs.realPath(spelt);
    if (isInside(path, partsFolder))
      return this.readBuiltIn(PARTS + nameIn(partsFolder, path), path);
    if (isInside(path, sdkFolder)) return this.readBuiltIn(SDK + nameIn(sdkFolder, path), path);
    if (isInside(path, this.bignumFolder)) {
      return this.readBuiltIn(BIGNUM + nameIn(this.bignumFolder, path), path);
    }

    const text = this.inputs.read(spelt);
    const own = { name: nameIn(dirname(this.entryPath), path), path, text };
    const owner = this.packages.around(path);
    if (!owner) return this.add(own);
    const prefix = owner.isContract ? CONTRACT_PACKAGE : LIBRARY;
    const name = `${prefix}${owner.name}/${nameIn(owner.folder, path)}`;
    const holdsEntry = isInside(this.entryPath, owner.folder);
    // A file that has been reached as the user's own stays one file, with one copy of each class.
    const known = this.files.get(name) ?? (holdsEntry ? this.files.get(own.name) : undefined);
    if (known) return known;
    // Importing the package around the contract takes nothing from the contract's own files.
    const isOwn = holdsEntry && neighbour !== undefined && !neighbour.package;
    return this.add(isOwn ? own : { name, path, text, package: owner });
  }

  private readBuiltIn(name: string, path: string): SourceFile {
    return this.files.get(name) ?? this.add({ name, path, text: readTextFile(path) });
  }

  private add(file: SourceFile): SourceFile {
    if (!this.files.has(file.name)) this.files.set(file.name, file);
    return this.files.get(file.name)!;
  }

  /** The names of the standard library's files whose exports are global. */
  standardGlobals(): string[] {
    const files = readdirSync(this.standardFolder).filter((file) => /(?<!\.d)\.ts$/.test(file));
    return [...files.map((file) => file.slice(0, -3)).sort(), "contract-runtime"];
  }
}

function nameIn(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/").slice(0, -".ts".length);
}
