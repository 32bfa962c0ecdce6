// Everything besides a contract's source that decides its bytes.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PchainError } from "../runtime/protocol/errors.js";

export interface Settings {
  optimizeLevel: number;
  shrinkLevel: number;
  /** Whether to repeat the optimiser until the code stops shrinking. */
  converge: boolean;
  /** WebAssembly features. All others are off. */
  enable: string[];
}

/** This file runs from `compiler/` in tests, and otherwise from `dist/compiler/` or `dist/bin/`. */
export const compilerFolder = fileURLToPath(new URL("../compiler", import.meta.url));

export const packageFolder = realpathSync(
  join(compilerFolder, existsSync(join(compilerFolder, "..", "asconfig.json")) ? ".." : "../.."),
);

export const sdkFolder = join(packageFolder, "assembly");

function readJson<T>(path: string): T {
  return JSON.parse(readFileSync(path, "utf8")) as T;
}

/** Where the package `name` is, as seen from `folder`. */
export function dependencyFolder(name: string, folder = packageFolder): string {
  const candidates = createRequire(join(folder, "index.js")).resolve.paths(name) ?? [];
  const found = candidates.find((modules) => existsSync(join(modules, name, "package.json")));
  if (found === undefined) throw new Error(`${name} is not installed. Run npm install.`);
  return realpathSync(join(found, name));
}

export function readSettings(): Settings {
  return readJson<{ options: Settings }>(join(packageFolder, "asconfig.json")).options;
}

export function toolchainVersions(): Record<string, string> {
  const asc = dependencyFolder("assemblyscript");
  const folders = {
    "pchain-as": packageFolder,
    assemblyscript: asc,
    binaryen: dependencyFolder("binaryen", asc),
    "as-bignum": dependencyFolder("as-bignum"),
  };
  return Object.fromEntries(
    Object.entries(folders).map(([name, folder]) => [
      name,
      readJson<{ version: string }>(join(folder, "package.json")).version,
    ]),
  );
}

let firstSetUp: string | undefined;

/** Code that is loaded already would meet the new SDK, and give bytes that no version gives. */
export function checkToolchainUnchanged(): void {
  const setUp = JSON.stringify([toolchainVersions(), readSettings()]);
  if (setUp === (firstSetUp ??= setUp)) return;
  throw new PchainError("pchain-as has been updated while this was running. Start it again.");
}

let fingerprint: string | undefined;

/** Changes whenever the toolchain does, also between releases. */
export function toolchainFingerprint(): string {
  if (fingerprint) return fingerprint;
  const hash = createHash("sha256").update(JSON.stringify([toolchainVersions(), readSettings()]));
  for (const folder of [sdkFolder, compilerFolder]) {
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => /(?<!\.d)\.[jt]s$/.test(name)).sort()) {
      hash.update(file).update(readFileSync(join(folder, file)));
    }
  }
  return (fingerprint = hash.digest("hex"));
}
