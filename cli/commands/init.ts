import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { compile, writeBuild } from "../../compiler/index.js";
import { noteSource } from "../../compiler/project/outputs.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatHeading, formatRows, type Row } from "../../testkit/style.js";
import { type Files, isFromRegistry, packSelf } from "../output/own-package.js";
import { readOwnManifest, templateFiles } from "../output/own-package.js";
import { isOfPage, isProject, planPage } from "../output/page-plan.js";
import { printProgress, type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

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

interface Flags {
  install: boolean;
  web?: boolean;
}

export function define(command: Program): void {
  command
    .description("Start a project, with a contract, its test, a deploy script and editor settings.")
    .argument("[dir]", "the project's folder, which is made if need be")
    .option("--web", "add a web page for the contract, also to a project that exists")
    .option("--no-install", "do not run npm install in it")
    .handle(init);
}

function projectFiles(folder: string): Files {
  const files: Files = new Map([...templateFiles()].filter(([name]) => !isOfPage(name)));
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

function refuseTaken(folder: string, names: Iterable<string>, fix: string): void {
  const taken = [...names].filter((name) => existsSync(join(folder, name)));
  if (taken.length === 0) return;
  throw new UsageError(
    `${printable(folder)} already has ${taken.join(", ")}. Nothing was written: ${fix}.`,
  );
}

function newProject(folder: string): Files {
  const files = projectFiles(folder);
  // A new repository often has these two already, and the project works without ours.
  for (const name of ["README.md", ".gitignore"]) {
    if (existsSync(join(folder, name))) files.delete(name);
  }
  refuseTaken(folder, files.keys(), "choose a new folder");
  return files;
}

async function init(flags: Flags, given?: string): Promise<Report> {
  const folder = given ?? ".";
  const isNew = !(flags.web && isProject(folder));
  if (isNew && given === undefined) {
    throw new UsageError('Name the project\'s folder, or "." for this one: pchain-as init <dir>');
  }
  const files: Files = isNew ? newProject(folder) : new Map();
  const page = flags.web ? planPage(folder, files) : undefined;
  if (page) refuseTaken(folder, page.added.keys(), "to get a new page, move the old one away");
  for (const [name, content] of [...(page?.added ?? []), ...(page?.edited ?? [])])
    files.set(name, content);

  for (const [name, content] of files) replaceFile(join(folder, name), content);
  if (isNew) {
    // The editor needs the client's types before any test has run.
    const [source, destination] = [join(folder, "contracts", "counter"), join(folder, "build")];
    writeBuild(await compile(source), destination);
    noteSource(destination, "counter", source);
  }
  if (flags.install) install(folder);
  for (const warning of page?.warnings ?? []) warn(warning);

  const shown = printable(/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`);
  const steps = [
    ...(isNew || folder !== "." ? [`cd ${shown}`] : []),
    ...(flags.install ? [] : ["npm install"]),
    page?.command ?? "npm test",
  ];
  const parts: Row[] = [
    ["contract", join("contracts", "counter", "index.ts")],
    ["test", join("tests", "counter.test.ts")],
    ["script", join("scripts", "deploy.ts")],
  ];
  const rows = formatRows([
    ...(isNew ? parts : [["extended", [...page!.edited.keys()].join(", ")] as const]),
    ...(page ? [["page", join("web", "main.ts")] as const] : []),
    ...steps.map((step, at): Row => [at === 0 ? "next" : "", step]),
  ]);
  const title = isNew ? `Made a project in ${shown}` : "Added a page to the project";
  return {
    json: { folder: resolve(folder), files: [...files.keys()], installed: flags.install },
    text: `${formatHeading(title)}\n${rows}`,
  };
}
