// Builds every example into build/, with the command that users run.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const sources = readdirSync("examples", { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .flatMap(({ name }) => ["--source", join("examples", name)]);
const args = ["dist/bin/main.js", "build", ...sources, "--destination", "build"];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
