// What a web page loads before it runs, gzipped: its entry, and all that this imports statically.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { compile, writeBuild } from "pchain-as/compiler";
import * as vite from "vite";
import { benchPath, temporaryFolder } from "./measure.js";

const pageWith = (client, names) => `import { ${names} } from "pchain-as";
  import ${client} from "./token.client";
  console.log(Token, ${names});`;

const PAGES = {
  "Client and a typed client": pageWith("{ withoutCode as Token }", "Client"),
  "The same with its code": pageWith("Token", "Client"),
  "The first with events": pageWith("{ withoutCode as Token }", "Client, listEvents, watchEvents"),
  "Chain and a typed client": pageWith("Token", "Chain"),
};

/** `files` maps each name to its `code` and its static `imports`. */
function kilobytes(files, entry) {
  const loaded = new Set([entry]);
  for (const name of loaded) for (const next of files.get(name).imports) loaded.add(next);
  const bytes = [...loaded].reduce((sum, name) => sum + gzipSync(files.get(name).code).length, 0);
  return Number((bytes / 1000).toFixed(1));
}

async function withVite(root) {
  const build = { write: false, rolldownOptions: { input: join(root, "page.js") } };
  const { output } = await vite.build({ root, configFile: false, logLevel: "warn", build });
  const files = new Map(output.map((chunk) => [chunk.fileName, chunk]));
  return kilobytes(files, output.find((chunk) => chunk.isEntry).fileName);
}

async function withEsbuild(root, splitting) {
  const paths = { absWorkingDir: root, entryPoints: ["page.js"], outdir: "out" };
  const options = { bundle: true, minify: true, format: "esm", write: false, metafile: true };
  const { outputFiles, metafile } = await esbuild.build({ ...paths, ...options, splitting });
  const files = Object.entries(metafile.outputs).map(([name, { imports }]) => [
    name,
    {
      code: outputFiles.find(({ path }) => path.replaceAll("\\", "/").endsWith(name)).text,
      imports: imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path),
    },
  ]);
  return kilobytes(new Map(files), "out/page.js");
}

const root = temporaryFolder();
mkdirSync(join(root, "node_modules"));
symlinkSync(benchPath(".."), join(root, "node_modules/pchain-as"), "junction");
writeBuild(await compile(benchPath("../examples/token")), root);
const rows = {};
for (const [name, source] of Object.entries(PAGES)) {
  writeFileSync(join(root, "page.js"), source);
  rows[name] = {
    Vite: await withVite(root),
    "esbuild --splitting": await withEsbuild(root, true),
    "esbuild in one file": await withEsbuild(root, false),
  };
}
console.table(rows);
