// The builds behind the clients. They are made once, for all workers, from vitest's main process.
import { isDeepStrictEqual } from "node:util";
import type { Artifacts } from "../../compiler/artifacts.js";
import { buildContract, type Compile } from "../../compiler/build.js";
import { type Failure, toFailure } from "../../compiler/errors.js";
import { writeBuild } from "../../compiler/index.js";
import { Compilers } from "../../compiler/project/compilers.js";
import type { Found } from "../../compiler/project/find.js";
import { noteSource } from "../../compiler/project/outputs.js";
import { findEntry } from "../../compiler/sources/entry.js";
import { Seen } from "../../compiler/sources/seen.js";
import { printable } from "../../runtime/protocol/text.js";
import { paint } from "../style.js";
import { Sources } from "./sources.js";

export type Result = { source: string; build: Artifacts } | { failure: Failure };

/** Where a name leads. */
type Place = string | Failure;

interface Attempt {
  place: Place;
  seen: Seen;
  result: Promise<Result>;
  isOver: boolean;
  isServed: boolean;
}

export class Builds {
  readonly sources: Sources;
  readonly compilers = new Compilers();
  print = (text: string): void => console.warn(text);
  /** Is told when what a test may have imported under this name is out of date. */
  onChange: (name: string) => void = () => undefined;
  private readonly attempts = new Map<string, Attempt>();
  private lastEntry: string | undefined;

  constructor(
    folders: string[],
    private readonly destination: string,
  ) {
    this.sources = new Sources(folders);
  }

  /** Builds these ahead of their import, a few at a time, so that none holds up a test for long. */
  async prepare(names: string[]): Promise<void> {
    const queue = [...new Set(names)];
    const work = async (): Promise<void> => {
      for (let name; (name = queue.shift());)
        await (this.attempts.get(name) ?? this.start(name)).result;
    };
    await Promise.all(Array.from({ length: this.compilers.size }, work));
  }

  /** The build of the sources as they are now. */
  async serve(name: string): Promise<Result> {
    let attempt = this.attempts.get(name) ?? this.start(name);
    await attempt.result;
    if (this.attempts.get(name) === attempt && this.isOutdated(name, attempt)) {
      this.start(name);
      if (attempt.isServed) this.onChange(name);
    }
    attempt = this.attempts.get(name)!;
    const result = await attempt.result;
    if (!attempt.isServed && "build" in result)
      result.build.warnings.forEach((text) => this.print(text));
    attempt.isServed = true;
    return result;
  }

  /** Starts to build what has changed, without waiting for a test to ask for it. */
  refresh(): void {
    const all = this.sources.all();
    for (const [name, attempt] of this.attempts) {
      if (!attempt.isOver || !this.isOutdated(name, attempt, all)) continue;
      this.start(name);
      this.onChange(name);
    }
  }

  /** Makes the next build a quick one, also if all so far came from the cache. */
  keepWarm(): void {
    if (this.lastEntry !== undefined) void this.compilers.keepWarm(this.lastEntry);
  }

  private placeOf(name: string, all?: Found[]): Place {
    try {
      return this.sources.find(name, all);
    } catch (error) {
      return toFailure(error);
    }
  }

  private isOutdated(name: string, { seen, place }: Attempt, all?: Found[]): boolean {
    return seen.hasChanged() || !isDeepStrictEqual(place, this.placeOf(name, all));
  }

  private start(name: string): Attempt {
    const [place, seen] = [this.placeOf(name), new Seen()];
    const result = this.build(name, place, seen).finally(() => (attempt.isOver = true));
    const attempt: Attempt = { place, seen, result, isOver: false, isServed: false };
    this.attempts.set(name, attempt);
    return attempt;
  }

  private async build(name: string, source: Place, seen: Seen): Promise<Result> {
    if (typeof source !== "string") return { failure: source };
    const compile: Compile = (file, read) => {
      this.print(paint("dim", `Building ${printable(name)}…`, process.stderr));
      return this.compilers.compile(file, read);
    };
    try {
      const build = await buildContract(source, { seen, compile });
      this.lastEntry = findEntry(source).file;
      // The tests do not need these files, but the editor reads its types from them.
      writeBuild(build, this.destination);
      noteSource(this.destination, name, source);
      return { source, build };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }
}
