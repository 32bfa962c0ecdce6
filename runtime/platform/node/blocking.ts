// Waits for asynchronous work without returning to the event loop: a worker thread does the work.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { SHARE_ENV, Worker } from "node:worker_threads";

/** It imports the module itself, since a thread that is blocked would never hear of a failure. */
const WORKER_SOURCE = `
const { module, port, signal } = require("node:worker_threads").workerData;
port.on("message", async (question) => {
  try {
    port.postMessage({ value: await (await import(module)).answer(question) });
  } catch (error) {
    port.postMessage({ failure: String(error?.message ?? error) });
  }
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});`;

export type BlockingResult<Answer> = { value: Answer } | { failure: string };

/** Calls the `answer` that a JavaScript module exports. Its thread keeps no process alive. */
export class BlockingModule<Question, Answer> {
  private thread: { worker: Worker; port: MessagePort; signal: Int32Array } | undefined;

  constructor(private readonly module: URL) {}

  ask(question: Question, timeoutMs: number): BlockingResult<Answer> {
    const { worker, port, signal } = (this.thread ??= this.start());
    Atomics.store(signal, 0, 0);
    port.postMessage(question);
    // A wake-up can be the late notice of the answer before, so the flag decides.
    while (Atomics.load(signal, 0) === 0) {
      if (Atomics.wait(signal, 0, 0, timeoutMs) !== "timed-out") continue;
      // Its answer could otherwise be taken for that of the next question.
      this.thread = undefined;
      void worker.terminate();
      return { failure: `No answer came in ${timeoutMs / 1000} s.` };
    }
    return receiveMessageOnPort(port)!.message as BlockingResult<Answer>;
  }

  private start(): NonNullable<typeof this.thread> {
    const { port1: port, port2 } = new MessageChannel();
    const signal = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(WORKER_SOURCE, {
      eval: true,
      // Flags such as --input-type are about the program's own entry.
      execArgv: [],
      env: SHARE_ENV,
      workerData: { module: this.module.href, port: port2, signal },
      transferList: [port2],
    });
    // A thread that dies leaves its question to time out.
    worker.on("error", () => {}).unref();
    return { worker, port, signal };
  }
}

export function sleepBlocking(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
