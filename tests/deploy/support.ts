import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { compile } from "../../compiler/index.js";
import { workspace } from "../cli/support.js";

export const ROOT = join(import.meta.dirname, "../..");
const COUNTER = join(ROOT, "template", "contracts", "counter");

/** A workspace in which `pchain-as` is installed. */
export function scriptProject() {
  const space = workspace();
  const { path, env, write } = space;
  for (const name of Object.keys(env)) if (/^(npm_|VITEST)/.test(name)) delete env[name];
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules", "pchain-as"), "junction");
  symlinkSync(join(ROOT, "node_modules", "vitest"), path("node_modules", "vitest"), "junction");
  write("package.json", { type: "module" });

  function startProcess(args: string[], more = {}) {
    const child = spawn(process.execPath, args, { cwd: path(), env: { ...env, ...more } });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (it) => (output += it));
    const ended = new Promise((resolve) =>
      child.on("close", (status, signal) => resolve({ status, signal, output })),
    );
    onTestFinished(() => (child.kill("SIGKILL"), ended));
    return { child, ended };
  }

  /** Plain JavaScript, which starts several times as fast as a script that Vite must load. */
  async function writeScript(body: string, source = COUNTER) {
    const { abi, wasm } = await compile(source);
    const code = JSON.stringify(Buffer.from(wasm).toString("base64url"));
    write(
      "script.js",
      `import { defineContract } from "pchain-as";
      import { runScript } from "pchain-as/deploy";
      const Counter = defineContract(${JSON.stringify(abi)}, ${code});
      await runScript(async ({ deploy, call, at, address, signer, isDryRun }) => { ${body} })
        .catch((error) => { console.log("error: " + error.message); process.exitCode = 1; });`,
    );
  }

  const words = (flags: string) => flags.split(" ").filter(Boolean);
  const startScript = (flags = "", more = {}) => startProcess(["script.js", ...words(flags)], more);
  const recordFile = () =>
    path(
      "deployments",
      readdirSync(path("deployments")).find((file) => file.endsWith(".json")),
    );
  return {
    ...space,
    writeScript,
    startScript,
    script: (flags = "", more = {}) => startScript(flags, more).ended,
    runner: (line: string, more = {}) =>
      startProcess([join(ROOT, "dist", "deploy", "main.js"), ...words(line)], more).ended,
    copyTemplate: () => cpSync(join(ROOT, "template"), path(), { recursive: true }),
    recordFile,
    record: () => JSON.parse(readFileSync(recordFile(), "utf8")),
  };
}
