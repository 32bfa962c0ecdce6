// Makes a fresh clone runnable: installs what is missing and builds dist/ when it is out of date.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function run(script, ...args) {
  // Progress goes to standard error so that `npm run --silent` output can be piped.
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  return Object.entries(packages).every(([path, { version, optional }]) => {
    const manifest = join(path, "package.json");
    return optional || (existsSync(manifest) && readJson(manifest).version === version);
  });
}

function hashSources() {
  const files = readJson("tsconfig.json")
    .include.filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => /\.(?:tsx?|css|html|svg)$/.test(file));
  const hash = createHash("sha256");
  for (const file of [
    ...files.sort(),
    "tsconfig.json",
    "package.json",
    "package-lock.json",
    "scripts/setup.js",
    "scripts/build-page.js",
    "scripts/bundle-command.js",
    "scripts/required-wasmer.js",
    "scripts/wasmer-for-pages.js",
  ]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

if (!isInstalled()) {
  if (!process.env.npm_execpath) {
    console.error("Dependencies are missing. Run `npm run setup`.");
    process.exit(1);
  }
  console.error("Installing dependencies…");
  run(
    process.env.npm_execpath,
    "ci",
    "--ignore-scripts",
    "--include=dev",
    "--no-audit",
    "--no-fund",
  );
}

const stamp = "dist/.sources";
const sources = hashSources();
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== sources) {
  console.error("Building pchain-as…");
  rmSync("dist", { recursive: true, force: true });
  // `npm run lint` checks the types; leaving them out here makes the first start quicker.
  run("node_modules/typescript/bin/tsc", "--noCheck");
  // These are looked up in the nearest manifest, so the same paths serve the source and dist/.
  const { type, imports, sideEffects } = readJson("package.json");
  const manifest = JSON.stringify({ type, imports, sideEffects }, null, 2);
  writeFileSync("dist/package.json", `${manifest}\n`);
  run("scripts/wasmer-for-pages.js");
  run("scripts/bundle-command.js");
  run("scripts/build-page.js");
  writeFileSync(stamp, sources);
}
