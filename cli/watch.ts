// `build --watch`. It polls: a build has few files, and editors that save by renaming, network
// drives and files that do not exist yet all defeat the system's notifications.
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findEntry } from "../compiler/sources/entry.js";
import { currentInputs } from "../testkit/vitest/watch.js";
import { printProgress, printReport, type Report, reportError, UsageError } from "./report.js";

const POLL_MS = 200;
const MAX_DEPTH = 6;

function sourcesUnder(folder: string, depth = 0): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return /(?<!\.client|\.test)\.ts$/.test(path) ? [path] : [];
    const isOwn = entry.name !== "node_modules" && !entry.name.startsWith(".");
    return isOwn && depth < MAX_DEPTH ? sourcesUnder(path, depth + 1) : [];
  });
}

/** A build that failed does not say what it read, so this is a guess at it. */
function filesNear(source: string): string[] {
  try {
    return sourcesUnder(dirname(findEntry(source).file));
  } catch {
    return [];
  }
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/** Builds now and after every change, until the process is stopped. */
export async function watchBuild(sources: string[], build: () => Promise<Report>): Promise<never> {
  const files = new Set<string>();
  for (let isFirst = true; ; isFirst = false) {
    let unbuilt = sources;
    const look = (): Map<string, string> => {
      for (const path of unbuilt.flatMap(filesNear)) files.add(path);
      return new Map([...files].map((path) => [path, stampOf(path)]));
    };
    // Taken before the build, so that a save during it is not missed.
    const stamps = look();
    try {
      printReport(await build());
      process.exitCode = 0;
    } catch (error) {
      if (isFirst && error instanceof UsageError) throw error;
      reportError(error);
      const { diagnostics = [] } = error as { diagnostics?: { file: string }[] };
      for (const { file } of diagnostics) files.add(file);
    }
    unbuilt = sources.filter((source) => {
      const inputs = currentInputs(source);
      for (const path of inputs ?? []) files.add(path);
      return !inputs;
    });
    for (const path of files) if (!stamps.has(path)) stamps.set(path, stampOf(path));
    printProgress("\nWatching for changes. Press Ctrl+C to stop.");
    while ([...look()].every(([path, stamp]) => stamps.get(path) === stamp)) await sleep(POLL_MS);
  }
}
