// The files of one build, as it reads them.
import { realpathSync } from "node:fs";
import { isFile, readInput, Seen, stampOf } from "./seen.js";

export class Inputs {
  private readonly texts = new Map<string, string>();
  private readonly realPaths = new Map<string, string>();

  constructor(readonly seen = new Seen()) {}

  exists(path: string): boolean {
    if (this.realPaths.has(path) || isFile(path)) return true;
    this.seen.note(path, null);
    return false;
  }

  /** A link is followed once, so that a file's name and its text are those of one target. */
  realPath(path: string): string {
    if (!this.realPaths.has(path)) this.realPaths.set(path, realpathSync(path));
    return this.realPaths.get(path)!;
  }

  /** A file is read once, so that the debug and the release build see the same text. */
  read(path: string): string {
    let text = this.texts.get(path);
    if (text !== undefined) return text;
    try {
      const target = this.realPath(path);
      text = target === path ? readInput(path) : this.read(target);
      this.seen.note(path, stampOf(path, target, text));
    } catch (error) {
      this.seen.noteUnreadable(path);
      throw error;
    }
    this.texts.set(path, text);
    return text;
  }
}
