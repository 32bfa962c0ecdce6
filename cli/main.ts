#!/usr/bin/env node
// Each file of commands/ is a command of that name. Only the one that is asked for gets loaded.
import { readdirSync, readFileSync } from "node:fs";
import { reportError, useJson } from "./output/report.js";
import { Program } from "./program.js";

interface CommandModule {
  define(command: Program): void;
}

const args = process.argv.slice(2);
// As in pchain_client. It is not declared as a flag, because an address may begin with "-V".
if (args[0] === "-V") args[0] = "--version";
// Commander's own `help` stops at the first word after it.
if (args[0] === "help" && args.length > 2) args.splice(0, args.length, ...args.slice(1), "--help");
const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;

async function main(): Promise<void> {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  const program = new Program("pchain-as")
    .description("Build ParallelChain contracts from AssemblyScript, and run them with exact gas.")
    .option("--json", "print one JSON object instead of text")
    .version((JSON.parse(manifest) as { version: string }).version, "--version");

  const names = readdirSync(new URL("commands", import.meta.url))
    .filter((file) => file.endsWith(".js"))
    .map((file) => file.slice(0, -".js".length))
    .sort();
  const asked = flags.find((flag) => !flag.startsWith("-")) ?? "";
  for (const name of names.includes(asked) ? [asked] : names) {
    const { define } = (await import(`./commands/${name}.js`)) as CommandModule;
    define(program.command(name));
  }
  await program.parseAsync(args, { from: "user" });
}

// A reader that leaves early, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}
// lmdb would load a native decoder for a format that we never store.
process.env.MSGPACKR_NATIVE_ACCELERATION_DISABLED ??= "true";
// wasmer-js tests whether these exist, which makes Node load all of `fetch`. The command needs none.
for (const name of ["Request", "Response"]) Reflect.deleteProperty(globalThis, name);

useJson(flags.includes("--json"));
await main().catch(reportError);
