// Ties the builds to vitest's runs. A contract's files are not modules, so vitest knows neither
// what a run will need built nor which tests a save concerns.
import { readFileSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import type { Reporter, TestModule, TestSpecification, Vitest } from "vitest/node";
import { isInside } from "../../compiler/sources/packages.js";
import { isFile, POLL_MS, Seen } from "../../compiler/sources/seen.js";
import type { Builds } from "./builds.js";
import type { Meta } from "./settings.js";

const IMPORT = /^import (?!type )[^"';]*["'](.+?)["']/gm;

interface Clients {
  /** The contract that an import means, if it means one. */
  clientName(specifier: string, importer: string): string | undefined;
  clientId(name: string): string;
}

export class Runs implements Reporter {
  /** For each test file that builds contracts by itself, what those builds saw. */
  private readonly builders = new Map<string, Seen>();
  /** Those whose sources changed during their last run. */
  private readonly overtaken = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly vitest: Vitest,
    private readonly builds: Builds,
    private readonly clients: Clients,
  ) {
    builds.print = (text) => void (vitest.config.silent === true || vitest.logger.warn(text));
    if (!vitest.config.watch) return;
    builds.onChange = (name) => this.reportChange(clients.clientId(name));
    this.timer = setInterval(() => this.check(), POLL_MS).unref();
    // Vite misses some changes, but hears of most sooner than the next poll.
    vitest.vite.watcher.on("all", () => this.timer && this.check());
  }

  /** Guesses what the files will import, and in which order: vitest starts with the longest. */
  onTestRunStart(files: readonly TestSpecification[]): void {
    const names = files
      .filter(({ moduleId }) => isFile(moduleId))
      .map(({ moduleId }) => ({ moduleId, text: readFileSync(moduleId, "utf8") }))
      .sort((a, b) => b.text.length - a.text.length)
      .flatMap(({ moduleId, text }) =>
        [...text.matchAll(IMPORT)].flatMap(
          ([, path]) => this.clients.clientName(path!, moduleId) ?? [],
        ),
      );
    void this.builds.prepare(names);
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    if (!this.timer) return;
    for (const module of modules) this.builders.set(module.moduleId, this.inputsOf(module));
    this.builds.keepWarm();
  }

  close(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private inputsOf(module: TestModule): Seen {
    const seen = new Seen();
    for (const inputs of (module.meta() as Meta).pchainAsInputs ?? []) {
      const [source = ""] = Object.keys(inputs);
      if (!this.isScratch(source)) seen.add(inputs);
    }
    const wasOvertaken = this.overtaken.delete(module.moduleId);
    if (!seen.hasChanged()) return seen;
    if (!wasOvertaken) {
      this.overtaken.add(module.moduleId);
      return seen;
    }
    // Twice in a row, it is the test that changes them, and it would run without end.
    const now = new Seen();
    for (const path of Object.keys(seen.stamps)) now.look(path);
    return now;
  }

  /** A contract that a test wrote for itself, and will remove. */
  private isScratch(path: string): boolean {
    const isTemporary = [tmpdir(), realpathSync(tmpdir())].some((folder) => isInside(path, folder));
    return isTemporary && !isInside(path, resolve(this.vitest.config.root));
  }

  private check(): void {
    this.builds.refresh();
    for (const [file, seen] of this.builders) {
      if (!seen.hasChanged()) continue;
      this.builders.delete(file);
      this.reportChange(file);
    }
  }

  private reportChange(id: string): void {
    this.vitest.vite.watcher.emit("change", id);
  }
}
