import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LAB = join(ROOT, "tests", "testkit", "contracts", "lab.ts");

/** The line of lab.ts that has the comment `@mark`. */
export function lineOf(mark: string): number {
  const pattern = new RegExp(`@${mark}$`);
  const lines = readFileSync(LAB, "utf8").split("\n");
  return lines.findIndex((line) => pattern.test(line)) + 1;
}

/** What a promise rejects with. */
export function errorOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not reject.")),
    (error) => error,
  );
}

/** Gives a project this checkout's copy of each package, with no download. */
export function linkPackages(folder: string, names: string[]): void {
  for (const name of names) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === "pchain-as" ? ROOT : join(ROOT, "node_modules", name), link, "junction");
  }
}

const TOOLS = { tsc: "typescript/bin/tsc", vitest: "vitest/vitest.mjs" };

/** Runs tsc or vitest in a folder. `until` waits for output that has not been seen yet. */
export function startTool(folder: string, tool: keyof typeof TOOLS, ...args: string[]) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|CI$)/.test(name));
  const child = spawn(process.execPath, [join(ROOT, "node_modules", TOOLS[tool]), ...args], {
    cwd: folder,
    env: Object.fromEntries(inherited),
  });
  return follow(child);
}

export function follow(child) {
  let [raw, seen] = ["", 0];
  const output = () => stripVTControlCharacters(raw);
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.setEncoding("utf8").on("data", (text) => (raw += text));
  const ended = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, output: output() })),
  );
  const until = (pattern: RegExp) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const fresh = output().slice(seen);
        if (!pattern.test(fresh)) return;
        seen += fresh.length;
        for (const stream of streams) stream.off("data", check);
        resolve(fresh);
      };
      for (const stream of streams) stream.on("data", check);
      void ended.then(() => reject(new Error(`It ended before ${pattern}:\n${output()}`)));
      check();
    });
  return { child, ended, until };
}
