// A user's project, with the built package installed in it, and the ways to serve a page of it.
import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { onTestFinished } from "vitest";
import { compile, writeBuild } from "../../compiler/index.js";
import { project } from "../support/contracts.js";

const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const html = (script, type = "module") =>
  `<!doctype html><link rel="icon" href="data:,"><script type="${type}" src="${script}"></script>`;

export const token = await compile(repository("examples/token"));

/** A copy and not a link, since Vite treats a linked package as the user's own source. */
export function install(page) {
  const root = project({ "index.html": html(`/${page}`), "package.json": '{ "type": "module" }' });
  for (const path of ["package.json", "dist/package.json", "dist/runtime"]) {
    cpSync(repository(path), join(root, "node_modules/pchain-as", path), { recursive: true });
  }
  for (const name of ["@noble", "@wasmer", "hash-wasm"]) {
    symlinkSync(repository(`node_modules/${name}`), join(root, "node_modules", name), "junction");
  }
  writeFileSync(join(root, page), readFileSync(repository(`tests/browser/pages/${page}`)));
  writeBuild(token, root);
  return { root, page };
}

function viteConfig(root, warnings) {
  // That one says only that the machine is busy.
  const note = (message) => message.includes("PLUGIN_TIMINGS") || warnings.push(message);
  const customLogger = { ...vite.createLogger("silent"), warn: note, warnOnce: note, error: note };
  return { root, configFile: false, logLevel: "warn", customLogger };
}

async function withEsbuild({ root, page }, options) {
  const common = { bundle: true, minify: true, write: false, logLevel: "silent" };
  const paths = { absWorkingDir: root, entryPoints: [page], outdir: root };
  const { outputFiles, warnings } = await esbuild.build({ ...common, ...paths, ...options });
  const files = outputFiles.map(({ path, text }) => [path.slice(root.length + 1), text]);
  const index = html(`/${page}`, options.format === "esm" ? "module" : "text/javascript");
  return { files: new Map([...files, ["index.html", index]]), warnings };
}

/** Each gives the files by name, and the bundler's warnings. None has any configuration for us. */
export const bundlers = {
  async Vite({ root }) {
    const warnings = [];
    const { output } = await vite.build({ ...viteConfig(root, warnings), build: { write: false } });
    return { files: new Map(output.map((it) => [it.fileName, it.code ?? it.source])), warnings };
  },
  "esbuild with splitting": (site) => withEsbuild(site, { format: "esm", splitting: true }),
  "esbuild in one file": (site) => withEsbuild(site, {}),
};

export function replyWith(files, url, policy) {
  const name = new URL(url, "http://localhost").pathname.slice(1) || "index.html";
  const type = name.endsWith(".html") ? "text/html" : "text/javascript";
  const headers = { "content-type": `${type}; charset=utf-8`, "content-security-policy": policy };
  return { status: files.has(name) ? 200 : 404, headers, body: files.get(name) ?? "" };
}

export async function listen(respond) {
  const server = createServer(respond);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** `fetched` lists the text of each file that was asked for. */
export async function serveFiles(files, policy) {
  const fetched = [];
  const url = await listen((request, response) => {
    const { status, headers, body } = replyWith(files, request.url, policy);
    fetched.push(body);
    response.writeHead(status, headers).end(body);
  });
  return { url, fetched };
}

export async function serveWithVite({ root }) {
  const warnings = [];
  const server = await vite.createServer({
    ...viteConfig(root, warnings),
    server: { host: "127.0.0.1", port: 0, watch: null },
  });
  onTestFinished(() => server.close());
  await server.listen();
  return { url: server.resolvedUrls.local[0], warnings };
}
