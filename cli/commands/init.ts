import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { compile, writeBuild } from "../../compiler/index.js";
import { noteSource } from "../../compiler/project/outputs.js";
import { packageFolder } from "../../compiler/toolchain.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatHeading, formatRows } from "../../testkit/style.js";
import { isFromRegistry, ownFiles, packSelf, readOwnManifest } from "../output/own-package.js";
import { printProgress, type Report } from "../output/report.js";
import type { Program } from "../program.js";

const TEMPLATE = "template";
const TOOLS = ["@types/node", "fast-check", "typescript", "vitest"];
const SCRIPTS = {
  compile: "pchain-as build --all --destination build",
  test: "vitest run",
  watch: "vitest watch",
  coverage: "vitest run --mode coverage",
  "gas-snapshot": "vitest run --mode gas-snapshot",
  check: "npm run compile && tsc && tsc -p contracts",
  node: "pchain-as node",
  deploy: "pchain-as-deploy scripts/deploy.ts",
};

export function define(command: Program): void {
  command
    .description("Start a project, with a contract, its test, a deploy script and editor settings.")
    .argument("<dir>", "the project's folder, which is made if need be")
    .option("--no-install", "do not run npm install in it")
    .handle(init);
}

function projectFiles(folder: string): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  for (const path of ownFiles(TEMPLATE)) {
    // npm leaves any .gitignore out of a package.
    const name = path.slice(TEMPLATE.length + 1).replace(/^gitignore$/, ".gitignore");
    files.set(name, readFileSync(join(packageFolder, path)));
  }
  const own = readOwnManifest();
  // A tarball or a checkout may move, and its version number may mean other code on the registry.
  const copy = isFromRegistry(own.version) ? undefined : `vendor/pchain-as-${own.version}.tgz`;
  if (copy) files.set(copy, packSelf(own));

  const words = basename(resolve(folder))
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ["contracts"];
  const manifest = {
    name: words.join("-"),
    private: true,
    type: "module",
    scripts: SCRIPTS,
    // Exact, because another version may compile the same source to other bytes.
    dependencies: { "pchain-as": copy ? `file:${copy}` : own.version },
    devDependencies: {
      ...Object.fromEntries(TOOLS.map((tool) => [tool, own.devDependencies[tool]])),
      // The editor takes a contract's built-in types from here.
      assemblyscript: own.dependencies.assemblyscript,
    },
    // These come prebuilt, and npm warns of each install script that is neither allowed nor denied.
    allowScripts: own.allowScripts,
  };
  return files.set("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}

function install(folder: string): void {
  printProgress("Installing dependencies…");
  // On Windows npm is a batch file, which only a shell runs.
  const { status } = spawnSync("npm install --no-audit --no-fund", {
    cwd: folder,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status === 0) return;
  throw new PchainError(
    `The project is in ${printable(folder)}, but npm install failed. Run it there again.`,
  );
}

async function init(flags: { install: boolean }, folder: string): Promise<Report> {
  const files = projectFiles(folder);
  // A new repository often has these two already, and the project works without ours.
  for (const name of ["README.md", ".gitignore"]) {
    if (existsSync(join(folder, name))) files.delete(name);
  }
  const taken = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0) {
    throw new UsageError(
      `${printable(folder)} already has ${taken.join(", ")}. Nothing was written: choose a new folder.`,
    );
  }
  for (const [name, content] of files) replaceFile(join(folder, name), content);
  // The editor needs the client's types before any test has run.
  const [source, destination] = [join(folder, "contracts", "counter"), join(folder, "build")];
  writeBuild(await compile(source), destination);
  noteSource(destination, "counter", source);
  if (flags.install) install(folder);

  const shown = printable(/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`);
  const steps = [`cd ${shown}`, ...(flags.install ? [] : ["npm install"]), "npm test"];
  const rows = formatRows([
    ["contract", join("contracts", "counter", "index.ts")],
    ["test", join("tests", "counter.test.ts")],
    ["script", join("scripts", "deploy.ts")],
    ...steps.map((step, at) => [at === 0 ? "next" : "", step] as const),
  ]);
  return {
    json: { folder: resolve(folder), files: [...files.keys()], installed: flags.install },
    text: `${formatHeading(`Made a project in ${shown}`)}\n${rows}`,
  };
}
