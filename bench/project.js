// A project as `init` makes it, with the package unpacked in it as npm would, but no download.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { benchPath, COMMAND, temporaryFolder } from "./measure.js";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

export function newProject() {
  const folder = temporaryFolder();
  execFileSync(process.execPath, [COMMAND, "init", folder, "--no-install"]);
  const { dependencies, devDependencies } = manifestIn(folder);
  execFileSync("tar", ["-xzf", dependencies["pchain-as"].replace("file:", "")], { cwd: folder });
  const own = manifestIn(join(folder, "package")).dependencies;
  for (const name of Object.keys({ ...own, ...devDependencies })) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(benchPath(`../node_modules/${name}`), link, "junction");
  }
  renameSync(join(folder, "package"), join(folder, "node_modules", "pchain-as"));
  return folder;
}
