// What `init --web` adds to a project, be it new or one that its owner has changed since.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { asObject } from "../../runtime/protocol/json-shape.js";
import { readJsonFile } from "../../runtime/workspace/json.js";
import { readTextFile } from "../../runtime/workspace/text-file.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { type Files, readOwnManifest, templateFiles } from "./own-package.js";

const SCRIPTS = { dev: "vite web", build: "vite build web", preview: "vite preview web" };
const CHECK = "tsc -p web";
const COUNTER = "contracts/counter/index.ts";
const DEPLOY_SCRIPT = "scripts/deploy.ts";
const README_NOTE =
  "\n`npm run dev` serves the page in `web/`, which has [a README](web/README.md) of its own.\n";

type Table = Record<string, string | undefined>;
type ProjectManifest = Partial<Record<"scripts" | "dependencies" | "devDependencies", Table>>;

export interface PagePlan {
  /** These must not exist yet. */
  added: Files;
  /** These keep all that they had. */
  edited: Files;
  /** What starts the page. */
  command: string;
  warnings: string[];
}

export const isOfPage = (name: string): boolean => name.startsWith("web/");

function readManifest(path: string): ProjectManifest & { exports?: Table } {
  return readJsonFile(path, (json) => asObject(json, "The file"), Number);
}

export function isProject(folder: string): boolean {
  if (!["package.json", "contracts"].every((name) => existsSync(join(folder, name)))) return false;
  const { dependencies, devDependencies } = readManifest(join(folder, "package.json"));
  return "pchain-as" in { ...dependencies, ...devDependencies };
}

/** Another version may compile the contracts to other bytes, so the update is left to the owner. */
function refuseOldPackage(folder: string): void {
  const path = join(folder, "node_modules", "pchain-as", "package.json");
  if (!existsSync(path) || readManifest(path).exports?.["./vite"]) return;
  throw new UsageError(
    "The project's pchain-as is too old for a page. Nothing was written: update it, and run this again.",
  );
}

function extendManifest(text: string): { text: string; command: string } {
  const manifest = JSON.parse(text) as ProjectManifest;
  const scripts = (manifest.scripts ??= {});
  const claim = (name: string, script: string): string =>
    (scripts[name] ??= script) === script ? name : claim(`${name}:web`, script);
  const [dev] = Object.entries(SCRIPTS).map(([name, script]) => claim(name, script));
  if (scripts.check && !scripts.check.includes(CHECK)) scripts.check += ` && ${CHECK}`;

  if (!manifest.dependencies?.vite) {
    (manifest.devDependencies ??= {}).vite ??= readOwnManifest().devDependencies.vite;
  }
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  return { text: `${JSON.stringify(manifest, null, indent)}\n`, command: `npm run ${dev}` };
}

/** @param planned The files of a new project, which are not written yet. */
export function planPage(folder: string, planned: Files): PagePlan {
  const read = (name: string): string | undefined =>
    planned.get(name)?.toString() ??
    (existsSync(join(folder, name)) ? readTextFile(join(folder, name)) : undefined);
  if (planned.size === 0) refuseOldPackage(folder);

  const template = templateFiles();
  const added: Files = new Map([...template].filter(([name]) => isOfPage(name)));
  if (read(DEPLOY_SCRIPT) === undefined) added.set(DEPLOY_SCRIPT, template.get(DEPLOY_SCRIPT)!);
  const { text, command } = extendManifest(read("package.json")!);
  const edited: Files = new Map([["package.json", text]]);
  if (planned.has("README.md")) edited.set("README.md", read("README.md") + README_NOTE);

  const warnings: string[] = [];
  // The page has settings of its own. This file may have comments, so it is edited as text.
  const settings = read("tsconfig.json");
  if (settings !== undefined && !/"(?:\.\/)?web\/?"/.test(settings)) {
    const excluding = settings.replace(/(?<=^\s*"exclude"\s*:\s*\[\s*)(?=")/m, '"web", ');
    if (excluding !== settings) edited.set("tsconfig.json", excluding);
    else warnings.push('See to it that tsconfig.json leaves out "web", which has its own.');
  }
  if (read(COUNTER) !== template.get(COUNTER)!.toString()) {
    warnings.push(
      `The page is written for ${COUNTER} as init makes it today, and this project's differs or is gone. Fit the page to your contract: \`npx ${CHECK}\` shows where.`,
    );
  }
  return { added, edited, command, warnings };
}
