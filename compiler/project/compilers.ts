// Compilers that stay warm, in processes of their own, so that they work while their owner does.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { type Compile, compileHere } from "../build.js";
import { fromFailure } from "../errors.js";
import { isFile } from "../sources/seen.js";
import { compilerFolder } from "../toolchain.js";
import type { Answer } from "./compiler-process.js";
import { filesOf } from "./find.js";

const PROGRAM = join(compilerFolder, "project", "compiler-process.js");

const NODE_FLAGS = [
  // A compiler makes much short-lived garbage.
  "--min-semi-space-size=32",
  // Optimising code that is only warm takes a core from the tests. Later Nodes lack the first flag.
  ...(process.version.startsWith("v20.")
    ? ["--interrupt-budget=1000000", "--always-sparkplug"]
    : []),
];

/** After so many builds, V8 has made a compiler about as quick as it gets. */
const WARM_BUILDS = 4;

interface Compiler {
  child: ChildProcess;
  builds: number;
  /** Gives undefined once the process has ended, or could not start. */
  ended: Promise<undefined>;
}

export class Compilers {
  /** Each takes some 300 MB and keeps two cores busy while it warms up. */
  size = Math.max(1, Math.min(4, availableParallelism() >> 1));
  private readonly all = new Set<Compiler>();
  private readonly busy = new Set<Compiler>();
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  readonly compile: Compile = async (file, seen) => {
    // Where this package runs from its TypeScript, there is nothing for Node to start.
    if (!isFile(PROGRAM)) return compileHere(file, seen);
    // Only a process that ends twice over one file does so because of that file.
    const answer = (await this.ask(file)) ?? (await this.ask(file));
    if (!answer) {
      Array.from(filesOf(file, seen));
      throw new PchainError(
        `The compiler's process ended while it built ${printable(file)}. It may have run out of memory.`,
      );
    }
    seen.add(answer.inputs);
    if ("failure" in answer) throw fromFailure(answer.failure);
    return answer.artifacts;
  };

  /** Keeps one compiler, and lets it practise on `file` while nothing else wants it. */
  async keepWarm(file: string): Promise<void> {
    this.size = 1;
    for (const compiler of [...this.all].slice(1)) if (!this.busy.has(compiler)) this.end(compiler);
    for (let round = 0; round < WARM_BUILDS && isFile(PROGRAM); round++) {
      const [first] = this.all;
      if (this.isClosed || this.busy.size > 0 || (first?.builds ?? 0) >= WARM_BUILDS) return;
      const answer = await this.ask(file);
      if (!answer || answer.hasCrashed) return;
    }
  }

  close(): void {
    this.isClosed = true;
    for (const compiler of this.all) this.end(compiler);
  }

  private async ask(file: string): Promise<Answer | undefined> {
    while (this.busy.size >= this.size) await new Promise<void>((wake) => this.waiting.push(wake));
    if (this.isClosed) return undefined;
    const compiler = [...this.all].find((one) => !this.busy.has(one)) ?? this.start();
    this.busy.add(compiler);
    const answered = new Promise<Answer>((resolve) => compiler.child.once("message", resolve));
    compiler.child.send(file, () => undefined);
    const answer = await Promise.race([answered, compiler.ended]);
    compiler.builds++;
    if (answer?.hasCrashed) this.end(compiler);
    this.busy.delete(compiler);
    for (const wake of this.waiting.splice(0)) wake();
    return answer;
  }

  private start(): Compiler {
    const child = fork(PROGRAM, {
      execArgv: NODE_FLAGS,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    const forget = (): undefined => void this.all.delete(compiler);
    const compiler: Compiler = {
      child,
      builds: 0,
      ended: once(child, "exit").then(forget, forget),
    };
    this.all.add(compiler);
    return compiler;
  }

  private end(compiler: Compiler): void {
    this.all.delete(compiler);
    compiler.child.kill();
  }
}
