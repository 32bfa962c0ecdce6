// What a build has seen of the file system, whether or not it succeeded. The cache and both watch
// modes tell by this alone when it is out of date.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readBinaryFile, readTextFile } from "../../runtime/workspace/text-file.js";
import { hashText } from "../artifacts.js";
import type { Artifacts } from "../artifacts.js";

type Stamps = Artifacts["inputs"];

const MAX_MANIFEST_BYTES = 16 * 1024 * 1024;

/**
 * Watching is polling: a build has few files, and editors that save by renaming, network drives,
 * links and folders that do not exist yet all defeat the system's notifications.
 */
export const POLL_MS = 100;

/** The coarsest file systems count time in such steps, so a second save may not show in it. */
const CLOCK_STEP_MS = 2000;

const UNREADABLE = "unreadable";
/** No file has this stamp. */
const OUTDATED = "outdated";

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** With its links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function readInput(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    if (basename(path) !== "package.json") throw error;
    // npm takes an author's name in a legacy code page, and all that matters here is ASCII.
    return new TextDecoder().decode(readBinaryFile(path, MAX_MANIFEST_BYTES));
  }
}

/** A link that leads somewhere else is a change, even if the text there is the same. */
export function stampOf(path: string, target: string, text: string): string {
  return hashText(target === path ? text : `${target}\n${text}`);
}

/** A path that ends with a separator stands for the names in that folder. */
function currentStamp(path: string): string | null {
  const isListing = path.endsWith(sep);
  if (!isListing && !isFile(path)) return null;
  try {
    if (isListing) return hashText(readdirSync(path).sort().join("/"));
    return stampOf(path, realpathSync(path), readInput(path));
  } catch {
    return UNREADABLE;
  }
}

/** Changes whenever the content may have. Undefined if it is too recent to be trusted. */
function statusOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return "absent";
    const { ino, size, mtimeMs, ctimeMs } = stats;
    if (Math.abs(Date.now() - ctimeMs) < CLOCK_STEP_MS) return undefined;
    // pnpm gives a file that two versions of a package share one inode.
    return `${ino} ${size} ${mtimeMs} ${ctimeMs} ${realpathSync.native(path)}`;
  } catch {
    return undefined;
  }
}

export class Seen {
  readonly stamps: Stamps = {};
  /** The status that each path had when it last matched its stamp. */
  private readonly checked = new Map<string, string | undefined>();

  constructor(stamps: Stamps = {}) {
    this.add(stamps);
  }

  /** A path that was seen in two states has changed, whichever it is in now. */
  note(path: string, stamp: string | null): void {
    const isAtOdds = Object.hasOwn(this.stamps, path) && this.stamps[path] !== stamp;
    this.stamps[path] = isAtOdds ? OUTDATED : stamp;
    this.checked.delete(path);
  }

  add(stamps: Stamps): void {
    for (const [path, stamp] of Object.entries(stamps)) this.note(path, stamp);
  }

  noteUnreadable(path: string): void {
    this.note(path, isFile(path) ? UNREADABLE : null);
  }

  /** For a file that is about to be read some other way. Gives whether it is there. */
  look(path: string): boolean {
    const stamp = currentStamp(path);
    this.note(path, stamp);
    return stamp !== null;
  }

  /** The names in a folder, sorted. One that cannot be read has none. */
  list(folder: string): string[] {
    const path = join(folder, sep);
    this.look(path);
    try {
      return readdirSync(path).sort();
    } catch {
      return [];
    }
  }

  hasChanged(): boolean {
    return Object.entries(this.stamps).some(([path, stamp]) => {
      const status = statusOf(path);
      if (status !== undefined && status === this.checked.get(path)) return false;
      if (currentStamp(path) !== stamp) return true;
      this.checked.set(path, status);
      return false;
    });
  }

  /** @throws an AbortError if `signal` ends the wait. */
  async untilChanged(signal?: AbortSignal): Promise<void> {
    do await sleep(POLL_MS, undefined, { signal });
    while (!this.hasChanged());
  }
}
