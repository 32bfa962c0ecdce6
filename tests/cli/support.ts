import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const MAIN = fileURLToPath(new URL("../../dist/bin/main.js", import.meta.url));

export const example = (name: string) =>
  fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

/** An empty folder with a home of its own, in which to run the real command. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "pchain as "));
  const children = [];
  onTestFinished(async () => {
    for (const { child } of children) child.kill("SIGKILL");
    await Promise.all(children.map(({ ended }) => ended));
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (...parts: string[]) => join(folder, ...parts);
  const env = { ...process.env, PCHAIN_AS_HOME: path("home"), PCHAIN_AS_PASSWORD: "sesame" };
  // Loading certificates can double the time that Node takes to start, and nothing here uses TLS.
  delete env.NODE_EXTRA_CA_CERTS;

  /** Text is split at spaces; an array is taken as it is. */
  function start(...parts) {
    const args = parts.flatMap((part) => (Array.isArray(part) ? part : part.split(" ")));
    const child = spawn(process.execPath, [MAIN, ...args], { cwd: folder, env });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    }
    const ended = new Promise((resolve) =>
      child.on("close", (status) => resolve({ status, ...output })),
    );
    children.push({ child, ended });
    return { child, ended, output };
  }

  const run = (...parts) => start(...parts).ended;

  /** The one object that `--json` prints, with the exit status. */
  async function json(...parts) {
    const { status, stdout } = await run("--json", ...parts);
    return { status, ...JSON.parse(stdout) };
  }

  async function startNode(...parts) {
    const { child, ended } = start("node --port 0 --json", ...parts);
    const { value } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    return { child, ended, ...JSON.parse(value) };
  }

  function write(name: string, content) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(path(name), isRaw ? content : JSON.stringify(content));
    return path(name);
  }

  return { path, env, start, run, json, startNode, write };
}

export const argument = (argument_type: string, argument_value: unknown) => ({
  argument_type,
  argument_value,
});
