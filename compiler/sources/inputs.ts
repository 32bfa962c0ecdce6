// What a build has seen of the file system, so that the cache can tell when it is out of date.
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { readBinaryFile, readTextFile } from "../../runtime/workspace/text-file.js";
import { hashText } from "../artifacts.js";
import type { Artifacts } from "../artifacts.js";
import { isFile } from "./entry.js";

const MAX_MANIFEST_BYTES = 16 * 1024 * 1024;

function readInput(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    if (basename(path) !== "package.json") throw error;
    // npm takes an author's name in a legacy code page, and all that matters here is ASCII.
    return new TextDecoder().decode(readBinaryFile(path, MAX_MANIFEST_BYTES));
  }
}

/** A link that leads somewhere else is a change, even if the text there is the same. */
function stampOf(path: string, text: string): string {
  const target = realpathSync(path);
  return hashText(target === path ? text : `${target}\n${text}`);
}

export function areCurrent(stamps: Artifacts["inputs"]): boolean {
  return Object.entries(stamps).every(([path, stamp]) =>
    stamp === null ? !isFile(path) : stampOf(path, readInput(path)) === stamp,
  );
}

export class Inputs {
  readonly stamps: Artifacts["inputs"] = {};
  private readonly texts = new Map<string, string>();

  exists(path: string): boolean {
    if (isFile(path)) return true;
    this.stamps[path] = null;
    return false;
  }

  /** A file is read once, so that the debug and the release build see the same text. */
  read(path: string): string {
    let text = this.texts.get(path);
    if (text === undefined) {
      const target = realpathSync(path);
      text = target === path ? readInput(path) : this.read(target);
      this.texts.set(path, text);
      this.stamps[path] = stampOf(path, text);
    }
    return text;
  }
}
