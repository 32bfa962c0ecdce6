// How a new project gets the very pchain-as that made it, wherever that came from.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { packageFolder } from "../../compiler/toolchain.js";

export interface Manifest {
  version: string;
  files: string[];
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
  allowScripts: Record<string, boolean>;
}

/** Contents by their paths in a project. */
export type Files = Map<string, string | Uint8Array>;

const BLOCK = 512;
const TEMPLATE = "template";

export function readOwnManifest(): Manifest {
  return JSON.parse(readFileSync(join(packageFolder, "package.json"), "utf8")) as Manifest;
}

/** npm notes beside each package where it got it. Without that note, the answer is no. */
export function isFromRegistry(version: string): boolean {
  try {
    const lock = JSON.parse(readFileSync(join(packageFolder, "..", ".package-lock.json"), "utf8"));
    const resolved = String(lock.packages["node_modules/pchain-as"].resolved);
    return /^https?:/.test(resolved) && resolved.endsWith(`/-/pchain-as-${version}.tgz`);
  } catch {
    return false;
  }
}

/** A ustar header, with no owner and no time, so that the same files give the same archive. */
function tarHeader(path: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, offset: number, digits: number): number =>
    header.write(value.toString(8).padStart(digits, "0"), offset);
  header.write(posix.basename(path), 0, 100);
  octal(0o644, 100, 7);
  octal(size, 124, 11);
  header.write("        0", 148);
  header.write("ustar\x0000", 257);
  header.write(posix.dirname(path), 345, 155);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write("\0", 148 + octal(checksum, 148, 6));
  return header;
}

/** The files under `path`, or that file, from the package's folder and with forward slashes. */
function ownFiles(path: string): string[] {
  const full = join(packageFolder, path);
  if (!existsSync(full)) return [];
  if (!statSync(full).isDirectory()) return [path.split(sep).join("/")];
  return readdirSync(full)
    .sort()
    .flatMap((name) => ownFiles(join(path, name)));
}

export function templateFiles(): Files {
  return new Map(
    ownFiles(TEMPLATE).map((path) => [
      // npm leaves any .gitignore out of a package.
      path.slice(TEMPLATE.length + 1).replace(/(?<=^|\/)gitignore$/, ".gitignore"),
      readFileSync(join(packageFolder, path)),
    ]),
  );
}

/** This package as a tarball. `npm pack` would run build scripts that an installed copy lacks. */
export function packSelf(manifest: Manifest): Uint8Array {
  const paths = new Set(
    ["package.json", "README.md", "LICENSE", ...manifest.files].flatMap(ownFiles),
  );
  const entries = [...paths].flatMap((path) => {
    // The copy is built already, and npm would ask for leave to run its `prepare`.
    const content =
      path === "package.json"
        ? Buffer.from(JSON.stringify({ ...manifest, scripts: undefined }, null, 2))
        : readFileSync(join(packageFolder, path));
    const padding = Buffer.alloc(-content.length & (BLOCK - 1));
    return [tarHeader(`package/${path}`, content.length), content, padding];
  });
  return gzipSync(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]));
}
