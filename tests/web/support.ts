import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { workspace } from "../cli/support.js";
import { follow, linkPackages, ROOT } from "../testkit/support.js";

export const CONTRACT = "contracts/counter/index.ts";
export const PATIENCE = { timeout: 90_000 };

/** Works on the project in `folder`. `npm` starts one of its npm scripts, and gives the process. */
export function projectIn(folder: string, npm) {
  const path = (name = "") => join(folder, name);
  const read = (name) => readFileSync(path(name), "utf8");
  const write = (name, text) => writeFileSync(path(name), text);

  function start(script, args = [], settings = {}) {
    const tool = follow(npm(script, args, settings));
    // What Ctrl+C does: the signal goes to the whole group.
    const interrupt = () => {
      const { pid, exitCode, signalCode } = tool.child;
      if (exitCode === null && signalCode === null) process.kill(-pid, "SIGINT");
      return tool.ended;
    };
    onTestFinished(interrupt);
    return { ...tool, interrupt };
  }

  return {
    path,
    read,
    write,
    start,
    run: (...args) => start(...args).ended,
    edit(name, from, to) {
      expect(read(name)).toContain(from);
      write(name, read(name).replace(from, to));
    },
    /** Each file of the production build, by its name. */
    built: () =>
      readdirSync(path("web/dist/assets")).map((name) => [name, read(`web/dist/assets/${name}`)]),
  };
}

const PROGRAMS = {
  dev: ["node_modules/vite/bin/vite.js", "web"],
  build: ["node_modules/vite/bin/vite.js", "build", "web"],
  preview: ["node_modules/vite/bin/vite.js", "preview", "web"],
  deploy: ["dist/deploy/main.js", "scripts/deploy.ts"],
  node: ["dist/bin/main.js", "node"],
  command: ["dist/bin/main.js"],
};

/** The template as a fresh clone has it, with this checkout's packages. */
export function webProject() {
  const { path, env } = workspace();
  for (const name of Object.keys(env))
    if (/^(npm_|VITE|NODE_ENV|MODE)/.test(name)) delete env[name];
  cpSync(join(ROOT, "template"), path(), { recursive: true });
  writeFileSync(path("package.json"), JSON.stringify({ type: "module" }));
  linkPackages(path(), ["pchain-as", "vite", "vitest"]);
  return projectIn(path(), (script, args, settings) => {
    const [program, ...words] = PROGRAMS[script];
    const options = { cwd: path(), env: { ...env, ...settings }, detached: true };
    return spawn(process.execPath, [join(ROOT, program), ...words, ...args], options);
  });
}

export const urlAfter = (label: string, output: string) =>
  new RegExp(`${label}:? +(http\\S+)`).exec(output)[1];

/** The template's page, as a visitor uses it. */
export function visitor(page) {
  page.setDefaultTimeout(PATIENCE.timeout);
  // The page may be reloading.
  const textOf = (selector) =>
    page
      .locator(selector)
      .allInnerTexts()
      .catch(() => []);
  const sees = (selector, pattern) =>
    expect
      .poll(async () => (await textOf(selector)).join("\n").replace(/\s+/g, " ").trim(), PATIENCE)
      .toMatch(pattern);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return {
    sees,
    press,
    isTold: (pattern) => sees("[role=status]", pattern),
    async send(button, amount) {
      await page.getByLabel("Amount").fill(amount);
      await press(button);
    },
  };
}
