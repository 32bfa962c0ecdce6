// How long the command takes from start to exit, beside plain `asc` and an empty Node process.
import { appendFileSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { batch, benchPath, COMMAND, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, temporaryFolder, verdict, wallClock } from "./measure.js";
import { asc, node } from "./processes.js";

const folder = temporaryFolder();

async function compare(label, ours, peer, theirs, { rounds = 25, warmUps = 1, most } = {}) {
  const sides = { ours: batch(1, ours, wallClock), theirs: batch(1, theirs, wallClock) };
  const times = await interleave(sides, { rounds, warmUps });
  const ratio = times.ours / times.theirs;
  const cells = [formatTime(times.ours), peer, formatTime(times.theirs), formatRatio(ratio)];
  printRow(label, ...cells, most ? verdict(ratio, { most }) : "");
}

const source = join(folder, "pony.ts");
copyFileSync(benchPath("../examples/my-little-pony/index.ts"), source);
const build = () => node(folder, COMMAND, "build", "--source", source, "--destination", folder);
function buildChanged() {
  appendFileSync(source, "// A change, so that the cache misses.\n");
  build();
}

const empty = () => node(folder, "-e", "0");

printRow("Wall time of a process", "pchain-as", "Beside", "", "Longer");
await compare("Cold build of the pony", buildChanged, "asc", () => asc(folder), {
  rounds: 3,
  warmUps: 0,
  most: 2,
});
await compare("Unchanged build", build, "node -e 0", empty);
node(folder, COMMAND, "deploy", source);
const call = () => node(folder, COMMAND, "call", "pony", "grow_up");
await compare("pchain-as call", call, "node -e 0", empty, { most: 8 });
const view = () => node(folder, COMMAND, "view", "pony", "self_introduction");
await compare("pchain-as view", view, "node -e 0", empty);
