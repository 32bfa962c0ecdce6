// Runs the benchmarks that are named, or all. Each has a process, so none warms up another.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { benchPath } from "./measure.js";

const PARTS = [
  "gas",
  "transactions",
  "reference",
  "metering",
  "commands",
  "loop",
  "scale",
  "events",
  "explorer",
  "pages",
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !PARTS.includes(name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark ${JSON.stringify(unknown)}. Choose from ${PARTS.join(", ")}.`,
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of asked.length > 0 ? asked : PARTS) {
  console.log(`\n== ${name} ==\n`);
  const args = ["--expose-gc", benchPath(`${name}.js`)];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
