// One run at a time in a project. Each run leaves a file named after its process and then looks for
// others, so of two runs at least one sees the other, and a killed run's file stops nobody.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PchainError } from "../runtime/protocol/errors.js";
import { DEFAULT_DATA_FOLDER } from "../runtime/workspace/network.js";
import { withFileErrors } from "../runtime/workspace/text-file.js";

/** Not under `--data-dir`, since runs that differ in that still share their records. */
const FOLDER = join(DEFAULT_DATA_FOLDER, "running");
const ATTEMPTS = 4;
const MAX_PAUSE_MS = 50;

/** On Linux, what tells a process from a later one with its id, and from its own remains. */
function birthOf(pid: number): string {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? "dead" : fields[19]!;
  } catch {
    return "";
  }
}

function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  return birthOf(pid) === birth;
}

/** Leaves `own`, and gives the file of another run that is alive. */
function announce(own: string): string | undefined {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, own), "");
  return readdirSync(FOLDER).find((file) => {
    const [, pid, birth] = /^(\d+)-(\d*)-/.exec(file) ?? [];
    if (file === own || pid === undefined) return false;
    if (isRunning(Number(pid), birth!)) return true;
    rmSync(join(FOLDER, file), { force: true });
    return false;
  });
}

/** Gives the function that releases it. */
export async function takeLock(): Promise<() => void> {
  const own = `${process.pid}-${birthOf(process.pid)}-${randomUUID().slice(0, 8)}`;
  const release = (): void => rmSync(join(FOLDER, own), { force: true });
  for (let attempt = 1; ; attempt++) {
    const rival = withFileErrors("write", FOLDER, () => announce(own));
    if (rival === undefined) return release;
    release();
    if (attempt === ATTEMPTS) {
      throw new PchainError(
        `Another deploy script is running in this project, as process ${parseInt(rival)}. Nothing was sent: wait for it to end. If that process is no script, delete ${join(FOLDER, rival)}.`,
      );
    }
    // Two that started together have both stepped back.
    await sleep(Math.random() * MAX_PAUSE_MS);
  }
}
