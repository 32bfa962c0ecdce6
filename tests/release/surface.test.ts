import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Program } from "../../cli/program.js";
import * as compiler from "../../compiler/index.js";
import * as deploy from "../../deploy/index.js";
import * as library from "../../runtime/index.js";
import * as testkit from "../../testkit/index.js";
import * as vite from "../../vite/index.js";

const url = (path) => new URL(`../../${path}`, import.meta.url);

/** Types too, which leave no trace in a module's object. */
function exportedNames(path) {
  const text = readFileSync(url(path), "utf8");
  const listed = [...text.matchAll(/^export (?:type )?{([^}]*)}/gm)].flatMap(([, names]) =>
    names.replaceAll("type ", "").match(/\w+/g),
  );
  const declared = [...text.matchAll(/^export (?:async )?\w+ (\w+)/gm)].map(([, name]) => name);
  return [...listed, ...declared].sort();
}

function publicMembers(path) {
  const declarations = readFileSync(url(path), "utf8").split("export declare class")[1];
  const members = declarations.matchAll(/^ {4}(?:static |readonly |get )?(\w+)[(:]/gm);
  return [...new Set(Array.from(members, ([, name]) => name))].sort();
}

function usages(command, path) {
  const flags = command.options.flatMap(({ long, short }) => (short ? [long, short] : long));
  return [
    [...path, ...flags].join(" "),
    ...command.commands.flatMap((child) => usages(child, [...path, child.name()])),
  ];
}

// A line of surface.txt may gain words. It must never lose one.
test("the public names are the pinned ones", async () => {
  const entries = [
    "runtime",
    "compiler",
    "testkit",
    "assembly",
    "assembly/contracts",
    "deploy",
    "vite",
  ];
  const lines = entries.map((entry) => `${entry}: ${exportedNames(`${entry}/index.ts`).join(" ")}`);
  lines.push(`Chain: ${publicMembers("dist/runtime/chain/chain.d.ts").join(" ")}`);
  lines.push(`Client: ${publicMembers("dist/runtime/rpc/client.d.ts").join(" ")}`);
  for (const name of readdirSync(url("cli/commands"))
    .map((file) => file.replace(".ts", ""))
    .sort()) {
    const command = new Program(name);
    (await import(`../../cli/commands/${name}.ts`)).define(command);
    lines.push(...usages(command, ["pchain-as", name]));
  }
  const scriptFlags = readFileSync(url("deploy/flags.ts"), "utf8").match(
    /(?<=option\(\s*")--[\w-]+/g,
  );
  lines.push(["pchain-as-deploy", ...scriptFlags].join(" "));
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("surface.txt");
});

test("nothing else is exported", () => {
  for (const [entry, module] of Object.entries({
    runtime: library,
    compiler,
    testkit,
    deploy,
    vite,
  })) {
    expect(exportedNames(`${entry}/index.ts`)).toEqual(expect.arrayContaining(Object.keys(module)));
  }
});

test("importing the library loads no database, engine or HTTP", () => {
  const script = `
    import(${JSON.stringify(new URL("../../dist/runtime/index.js", import.meta.url))}).then(() =>
      console.log([...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));`;
  const loaded = execFileSync(process.execPath, ["-e", script], { encoding: "utf8" });
  expect(loaded).toContain("NativeModule crypto");
  expect(loaded).not.toMatch(/node_modules.(lmdb|@wasmer)|NativeModule https?$/m);
});
