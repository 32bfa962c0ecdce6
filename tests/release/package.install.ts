// Installs the package as a stranger would, far from this checkout, and uses it.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { Client } from "../../runtime/index.js";
import { describeInBrowser } from "../support/browser.js";
import { develop, publish } from "../web/journeys.js";
import { projectIn } from "../web/support.js";

const ROOT = join(import.meta.dirname, "../..");
const NPM = process.env.npm_execpath;

// Nothing of this run's npm or vitest, and no compiler for an install script to find.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  CC: "no-compiler",
  CXX: "no-compiler",
  NO_COLOR: "1",
};

function npm(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [NPM, ...args], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(status, `npm ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  // npm says this of every git dependency, whatever is in it.
  expect(stderr.replace(/.*skipping integrity check.*/, "")).not.toMatch(/warn|deprecat/i);
  return stdout;
}

const command = (cwd, ...args) => npm(cwd, "exec", "--no", "--", "pchain-as", ...args);

const SOURCES = {
  "a tarball": (folder) => {
    const [{ filename }] = JSON.parse(npm(ROOT, "pack", "--json", "--pack-destination", folder));
    return join(folder, filename);
  },
  // This is the last commit, not the working tree.
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
};

/** Installs the command in one folder, and names another for a project. */
function install(source) {
  const folder = mkdtempSync(join(tmpdir(), "pchain as "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  env.PCHAIN_AS_HOME = join(folder, "home");
  const [tools, app] = [join(folder, "my tools"), join(folder, "my app")];
  mkdirSync(tools);
  // Only the installing project can answer npm's question about install scripts, as the docs say.
  const specifier = SOURCES[source](folder);
  const allowScripts = { lmdb: false, "msgpackr-extract": false, [specifier]: true };
  writeFileSync(join(tools, "package.json"), JSON.stringify({ allowScripts }));

  npm(tools, "install", specifier);
  return { tools, app };
}

test.each(Object.keys(SOURCES))("from %s", async (source) => {
  const { tools, app } = install(source);
  const shipped = readdirSync(join(tools, "node_modules", "pchain-as")).sort();
  const expected =
    "CHANGELOG.md LICENSE README.md asconfig.json assembly dist docs package.json template vite";
  expect(shipped.filter((name) => name !== "node_modules")).toEqual(expected.split(" "));

  command(tools, "init", app);
  expect(npm(app, "test")).toMatch(/5 passed/);
  npm(app, "run", "check");
  const { wasm } = await compile(join(ROOT, "template", "contracts", "counter"));
  expect(readFileSync(join(app, "build", "counter.wasm")).equals(wasm)).toBe(true);

  // As in a fresh clone, where no client has been built.
  rmSync(join(app, "build"), { recursive: true });
  expect(npm(app, "run", "deploy", "--", "--dry-run")).toMatch(/2 steps would cost 0\.\d+ XPLL/);
  expect(npm(app, "run", "deploy")).toMatch(/share is 5\.\s+2 steps are done/);
  expect(npm(app, "run", "deploy")).toMatch(/share is 5\.\s+Nothing was left to do/);

  const tutorial = readFileSync(join(ROOT, "docs", "tutorial.md"), "utf8");
  for (const [, path, code] of tutorial.matchAll(/```ts\r?\n\/\/ (\S+)(.*?)```/gs)) {
    mkdirSync(dirname(join(app, path)), { recursive: true });
    writeFileSync(join(app, path), code);
  }
  expect(npm(app, "test")).toMatch(/8 passed/);

  const main = join(app, "node_modules", "pchain-as", "dist", "bin", "main.js");
  const args = [main, "node", "--port", "0", "--json", "--data-dir", "node data"];
  const node = spawn(process.execPath, args, { cwd: app, env });
  onTestFinished(() => new Promise((resolve) => node.once("close", resolve).kill()));
  const { value } = await createInterface(node.stdout)[Symbol.asyncIterator]().next();
  const { url } = JSON.parse(value);
  command(app, "deploy", "contracts/counter", "--url", url);
  const called = command(app, "call", "counter", "add", "5", "--url", url, "--json");
  expect(JSON.parse(called)).toMatchObject({ exit_code: "Success", value: "5" });

  env.PCHAIN_AS_PASSWORD = "sesame";
  const key = JSON.parse(command(app, "keys", "create", "--keypair-name", "me", "--json"));
  await new Client(url).transfer(key.public_key, 10n ** 10n);
  npm(app, "run", "deploy", "--", "--url", url, "--from", "me");
  const viewed = command(app, "view", "counter", "share_of", "me", "--url", url, "--json");
  expect(JSON.parse(viewed)).toMatchObject({ value: "5" });
});

describeInBrowser("a page", (openPage) => {
  test("from a tarball, in development and in production", async () => {
    const { tools, app } = install("a tarball");
    command(tools, "init", app, "--web");
    const asInFreshClone = () => rmSync(join(app, "build"), { recursive: true });
    asInFreshClone();
    npm(app, "run", "check");
    asInFreshClone();
    expect(npm(app, "test")).toMatch(/5 passed/);
    asInFreshClone();

    const options = { cwd: app, env: { ...env, NODE_ENV: undefined }, detached: true };
    const project = projectIn(app, (script, args) =>
      spawn(process.execPath, [NPM, "run", script, "--", ...args], options),
    );
    const { server, node, problems } = await develop(project, openPage);
    expect(problems).toEqual([]);
    await server.interrupt();
    await expect(fetch(node)).rejects.toThrow();
    await publish(project, openPage);
  });
});
