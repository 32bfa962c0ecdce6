#!/usr/bin/env node
// `pchain-as-deploy <script> [flags]`. Vite, which came with vitest, runs the TypeScript, so that a
// script imports clients exactly as a test does.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { PchainError } from "../runtime/protocol/errors.js";
import { UsageError } from "../runtime/workspace/usage-error.js";
import { DEPLOY_MODE, pchain } from "../testkit/vitest/plugin.js";
import { readFlags } from "./flags.js";
import { printError } from "./output.js";

const CONFIGS = ["vitest", "vite"].flatMap((tool) =>
  ["ts", "mts", "js", "mjs"].map((extension) => `${tool}.config.${extension}`),
);

function projectFolder(folder: string): string | undefined {
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : projectFolder(dirname(folder));
}

async function loadVite(): Promise<typeof import("vitest/node")> {
  try {
    return await import("vitest/node");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new PchainError("Scripts run on vitest's Vite. Add it: npm install --save-dev vitest");
  }
}

async function main(): Promise<void> {
  const [file = "-", ...flags] = process.argv.slice(2);
  // Wrong flags are refused before anything is compiled.
  readFlags(file.startsWith("-") ? process.argv.slice(2) : flags);
  if (file.startsWith("-"))
    throw new UsageError("Name the script first: pchain-as-deploy <script>");
  if (!existsSync(file)) throw new UsageError(`There is no script ${file}.`);
  const script = resolve(file);
  process.argv.splice(1, 2, script);
  // From another folder the records would not be found, and every step would be done again.
  process.chdir(projectFolder(process.cwd()) ?? ".");
  // lmdb would load a native decoder for a format that we never store.
  process.env.MSGPACKR_NATIVE_ACCELERATION_DISABLED ??= "true";

  const configFile = CONFIGS.find((name) => existsSync(name)) ?? false;
  const server = await (
    await loadVite()
  ).createViteServer({
    configFile,
    plugins: configFile ? [] : [pchain()],
    mode: DEPLOY_MODE,
    logLevel: "silent",
    server: { middlewareMode: true, watch: null, ws: false, hmr: false },
    optimizeDeps: { noDiscovery: true, include: [] },
    // The script and this program must share one copy of pchain-as, even a linked one.
    ssr: { external: true },
  });
  try {
    await server.ssrLoadModule(script, { fixStacktrace: true });
  } finally {
    await server.close();
  }
}

// A reader that leaves early, such as `head`, must not stop a deploy halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

function fail(error: unknown): void {
  printError(error);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

// A step that the script forgot to await has failed. Stopping at any moment is safe.
process.on("unhandledRejection", (error) => {
  fail(error);
  process.exit();
});

await main().catch(fail);
