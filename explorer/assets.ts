// The page's files, which scripts/build-page.js makes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { packageFolder } from "../compiler/toolchain.js";
import { Refusal } from "../runtime/devnet/http.js";

const FOLDER = join(packageFolder, "dist", "explorer", "page");
const ASSETS = "/assets/";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

function fileOf(path: string): string {
  if (!existsSync(FOLDER)) throw new Refusal(500, "The page is not built. Run `npm run setup`.");
  // The page reads its own address, so that any of them can be reloaded.
  if (!path.startsWith(ASSETS)) return join(FOLDER, "index.html");
  const name = readdirSync(join(FOLDER, ASSETS)).find((it) => ASSETS + it === path);
  if (name === undefined) throw new Refusal(404, "The explorer has no such file.");
  return join(FOLDER, ASSETS, name);
}

export function sendAsset(response: ServerResponse, path: string): void {
  const file = fileOf(path);
  // An asset's name has a hash of its contents.
  if (path.startsWith(ASSETS)) response.setHeader("cache-control", "max-age=31536000, immutable");
  response.setHeader("content-type", TYPES[extname(file)]!).end(readFileSync(file));
}
