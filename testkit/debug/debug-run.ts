// Runs a finished call again with each contract's debug build in its place. This happens on a copy
// of the state, after the receipt is made, so it can change neither.
import { replay } from "../../runtime/chain/replay.js";
import type { ContractCall, Observer, Substitute } from "../../runtime/execution/observer.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { buildOf, type KnownBuild } from "./builds.js";
import { DebugInfo, type SourceFrame } from "./locations.js";

const MAX_FRAMES = 200;
const MAX_PRINTS = 1000;

/** A contract that was running, and where it had got to. */
export interface Position {
  call: ContractCall;
  build: KnownBuild | undefined;
  frames(): SourceFrame[];
}

export interface Print {
  text: string;
  frame: SourceFrame | undefined;
}

export interface DebugRun {
  /** Undefined if the run met a local limit. */
  outcome: Outcome | undefined;
  prints: Print[];
  /** `positions` starts with the contract that failed, and goes on with its callers. */
  failure?: { message: string | undefined; trap: Error; positions: Position[] };
}

/** What runs in a debug build's place, such as one that counts lines. */
export type Variant = (build: KnownBuild) => Substitute | undefined;

function textAt(memory: Uint8Array, pointer: number, size: number): string {
  return Buffer.from(memory.buffer, pointer >>> 0, size >>> 0).toString("utf16le");
}

/** Test runners rewrite stacks, and drop the offsets of wasm frames as they do. */
function withRawStacks<T>(run: () => T): T {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: MAX_FRAMES, prepareStackTrace: undefined });
  try {
    return run();
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}

/** A stack is formatted when it is first read, which must be while stacks are raw. */
function pinned(error: Error): Error {
  void error.stack;
  return error;
}

interface Running extends Omit<Position, "frames"> {
  /** Made where it had got to, or else the functions that it was in. */
  at?: Error | readonly number[];
}

function framesIn({ build, at = [] }: Running, isTraced: boolean): SourceFrame[] {
  const info = build?.debug && DebugInfo.of(build.debug);
  if (!info) return [];
  return "message" in at ? info.framesOf(at, isTraced) : info.framesOfFunctions(at);
}

/** Undefined if `outcome` cannot be replayed. */
export function debugRun(outcome: Outcome, variant?: Variant): DebugRun | undefined {
  const run: DebugRun = { outcome: undefined, prints: [] };
  const running: Running[] = [];
  const isExhausted = outcome.exitCode === "GasExhausted";
  // The error for running out of gas is made outside the contract, so its stack has no frames.
  const isTraced = isExhausted && !variant;
  let loaded: KnownBuild | undefined;
  let message: string | undefined;

  const imports: Substitute["imports"] = {
    fail(memory, pointer, size) {
      message = pointer ? textAt(memory, pointer, size!) : undefined;
    },
    print(memory, pointer, size) {
      if (variant || run.prints.length > MAX_PRINTS) return;
      const [frame] = framesIn({ ...running.at(-1)!, at: new Error() }, isTraced);
      const isOver = run.prints.length === MAX_PRINTS;
      const text = isOver
        ? `… only ${MAX_PRINTS} lines are shown.`
        : textAt(memory, pointer!, size!);
      run.prints.push({ text, frame });
    },
  };
  const substitute = (_: string, code: Uint8Array): Substitute | undefined => {
    loaded = buildOf(code);
    if (!loaded?.debug) return undefined;
    const other = variant?.(loaded);
    return { code: other?.code ?? loaded.debug.wasm, imports: { ...imports, ...other?.imports } };
  };
  const observer: Observer = {
    enterCall(call) {
      const caller = running.at(-1);
      if (caller) caller.at = pinned(new Error());
      running.push({ call, build: loaded });
    },
    leaveCall(_call, _value, trap) {
      if (trap && !run.failure) {
        if (!isTraced) running.at(-1)!.at = pinned(trap);
        const positions = running.toReversed().map((one) => {
          return { call: one.call, build: one.build, frames: () => framesIn(one, isTraced) };
        });
        run.failure = { message, trap, positions };
      }
      running.pop();
    },
  };
  if (isTraced) observer.functionStack = (functions) => (running.at(-1)!.at = functions);

  try {
    // With gas to spare, an endless loop would only take longer to end.
    const hasSpareGas = !isExhausted;
    run.outcome = withRawStacks(() => replay(outcome, { observer, substitute, hasSpareGas }));
    return run.outcome && run;
  } catch (error) {
    // Unoptimised code needs more stack, memory and time. What it printed until then still holds.
    if (error instanceof PchainError) return run;
    throw error;
  }
}
