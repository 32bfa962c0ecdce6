#!/usr/bin/env node
// `pchain-as-deploy <script> [flags]`
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UsageError } from "../runtime/workspace/usage-error.js";
import { readFlags } from "./flags.js";
import { loadScript } from "./load.js";
import { printError } from "./output.js";

function projectFolder(folder: string): string | undefined {
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : projectFolder(dirname(folder));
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
  await loadScript(script);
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
