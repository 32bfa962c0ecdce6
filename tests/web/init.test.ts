import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../cli/support.js";
import { linkPackages, ROOT, startTool } from "../testkit/support.js";

/** A project that was made without a page. */
function plainProject(manifest = {}) {
  const space = workspace();
  const filter = (source) => source !== join(ROOT, "template", "web");
  cpSync(join(ROOT, "template"), space.path(), { recursive: true, filter });
  const whole = { dependencies: { "pchain-as": "1.0.0" }, ...manifest };
  space.write("package.json", JSON.stringify(whole, null, "\t"));
  return { ...space, read: (name) => readFileSync(space.path(name), "utf8") };
}

test("a new project with a page passes its checks in a fresh clone, with a second contract", async () => {
  const { json, run, path, write } = workspace();
  expect(await json("init . --web --no-install")).toMatchObject({ status: 0 });
  const { scripts, devDependencies } = JSON.parse(readFileSync(path("package.json"), "utf8"));
  expect(existsSync(path("web/.gitignore"))).toBe(true);
  linkPackages(path(), ["pchain-as", ...Object.keys(devDependencies)]);
  rmSync(path("build"), { recursive: true });
  write("contracts/other.ts", "@contract export class Other { @view one(): u8 { return 1; } }");
  expect(await run("build contracts/counter --declaration --destination build")).toMatchObject({
    status: 0,
  });
  rmSync(path("build/counter.client.ts"));
  write("tests/other.ts", 'export { default } from "../build/other.client.js";');

  const steps = scripts.check.replace("npm run compile", scripts.compile).split(" && ");
  expect(steps).toContain("tsc -p web");
  for (const [program, ...args] of steps.map((step) => step.split(" "))) {
    const ended = program === "tsc" ? startTool(path(), "tsc", ...args).ended : run(args);
    expect(await ended).toMatchObject({ status: 0 });
  }
});

test("without --web there is no page", async () => {
  const { json, run } = workspace();
  const { files } = await json("init . --no-install");
  expect(files.filter((name) => name.includes("web"))).toEqual([]);
  expect(await run("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("<dir>") });
});

test("a project that exists gets a page, and keeps all that it had", async () => {
  const scripts = { dev: "mine", check: "tsc" };
  const { run, read, write } = plainProject({ scripts, devDependencies: { vite: "8.0.0" } });
  write("tsconfig.json", '{\n  // Mine.\n  "exclude": ["contracts"],\n}');
  const { status, stdout, stderr } = await run("init --web --no-install");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("npm run dev:web");
  expect(JSON.parse(read("package.json"))).toMatchObject({
    scripts: { dev: "mine", "dev:web": "vite web", check: "tsc && tsc -p web" },
    dependencies: { "pchain-as": "1.0.0" },
    devDependencies: { vite: "8.0.0" },
  });
  expect(read("package.json")).toMatch(/^\{\n\t"/);
  expect(read("tsconfig.json")).toBe('{\n  // Mine.\n  "exclude": ["web", "contracts"],\n}');

  write("web/main.ts", "mine");
  const before = read("package.json");
  const again = await run("init --web --no-install");
  expect([again.status, read("web/main.ts"), read("package.json")]).toEqual([2, "mine", before]);
  expect(again.stderr).toContain("Nothing was written");
});

test("a project of version 0.1.0 is told to update, and then gets the script that it lacks", async () => {
  const { run, path, write, read } = plainProject();
  rmSync(path("scripts"), { recursive: true });
  write("contracts/counter/index.ts", "// An earlier counter.");
  mkdirSync(path("node_modules/pchain-as"), { recursive: true });
  write("node_modules/pchain-as/package.json", { exports: { ".": "./dist/runtime/index.js" } });
  const before = readdirSync(path());
  expect((await run("init . --web --no-install")).stderr).toContain("too old");
  expect(readdirSync(path())).toEqual(before);

  rmSync(path("node_modules"), { recursive: true });
  expect((await run("init . --web --no-install")).stderr).toContain("Fit the page");
  expect(read("scripts/deploy.ts")).toContain("runScript");
  expect(read("contracts/counter/index.ts")).toBe("// An earlier counter.");
});
