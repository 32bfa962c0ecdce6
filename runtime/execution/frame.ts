import { copyRange } from "../protocol/bytes.js";
import { LimitError, UndefinedOutcomeError } from "../protocol/errors.js";
import { HOST_IMPORTS, type HostName } from "../wasm/host-imports.js";
import {
  asTrap,
  type Host,
  type HostResult,
  type Instance,
  OutOfGas,
  Trap,
} from "../wasm/instance.js";
import type { Budget } from "../wasm/limits.js";
import { loadProgram, loadSubstitute, type Program, runStart } from "../wasm/program.js";
import type { Context } from "./context.js";
import { memoryGas } from "./gas.js";
import { Allowance } from "./gas-meter.js";
import { HOST_FUNCTIONS, type HostFrame, isFreeOfGas } from "./host-functions.js";
import type { ContractCall, Substitute } from "./observer.js";

/** One run of one contract: it moves gas and bytes between the instance and the host. */
export class Frame implements Host, HostFrame {
  readonly budget: Budget;
  private readonly program: Program;
  private readonly substitute: Substitute | undefined;
  private readonly allowance: Allowance;
  private instance!: Instance;
  private phase: "start" | "entrypoint" | "alloc" = "start";
  private readonly stack: { index: number; stackLeft: number }[] = [];

  constructor(
    readonly context: Context,
    readonly call: ContractCall,
    readonly code: Uint8Array,
  ) {
    const isTraced = context.observer?.functionStack !== undefined;
    this.budget = context.budget;
    this.substitute = context.options.substitute?.(call.target, code);
    const program = this.substitute
      ? loadSubstitute(this.substitute.code, isTraced)
      : loadProgram(code, isTraced);
    // An observer that is shown traps may look up where they arose, which bounded code would shift.
    this.program = context.observer?.leaveCall ? program : (program.bounded ?? program);
    this.allowance = new Allowance((context.gas.allowance ?? context.gas).left);
  }

  get gasLeft(): number {
    return this.allowance.left;
  }

  /** Runs the contract and charges its caller. Returns the trap that ended it, if one did. */
  run(): Error | undefined {
    const { context, call, program } = this;
    const { callDepth } = this.budget.limits;
    if (call.depth >= callDepth) {
      throw new LimitError("callDepth", `Contracts called each other over ${callDepth} deep.`);
    }
    context.observer?.enterCall?.(call);
    const callersAllowance = context.gas.allowance;
    context.gas.allowance = this.allowance;
    this.instance = program.acquire(context.engine, this);
    const trap = runStart(this.instance) ?? this.checkExports() ?? this.runEntrypoint();
    // After any other error the instance is dropped with the rest of the transaction.
    program.release(context.engine, this.instance);
    context.gas.allowance = callersAllowance;
    context.gas.chargeRun(this.allowance.used);
    context.observer?.leaveCall?.(call, context.returnValue, trap);
    return trap;
  }

  runInner(call: ContractCall, code: Uint8Array): Error | undefined {
    this.budget.checkClock();
    return new Frame(this.context, call, code).run();
  }

  private checkExports(): Error | undefined {
    if (!this.program.lacksExports(this.context.isView)) return undefined;
    return new Trap('The contract must export its "memory" and "alloc(size: i32): i32".');
  }

  private runEntrypoint(): Error | undefined {
    this.phase = "entrypoint";
    this.instance.begin(this.allowance.left);
    try {
      this.enter(() => this.instance.exports["fn:entrypoint"]());
      return undefined;
    } catch (error) {
      const trap = asTrap(error);
      // Whatever the trap, with no gas left the network calls it exhaustion.
      return this.allowance.left === 0 && !(trap instanceof OutOfGas) ? new OutOfGas() : trap;
    }
  }

  /** Runs wasm on the allowance, and brings the allowance up to date however that ends. */
  private enter<T>(run: () => T): T {
    this.instance.gas = this.allowance.left;
    let result: T;
    try {
      result = run();
    } catch (error) {
      this.collectGas();
      throw error;
    }
    this.collectGas();
    return result;
  }

  private collectGas(): void {
    const left = this.instance.gas;
    const { allowance } = this;
    this.context.gas.report("instructions", allowance.left - Math.max(0, left));
    allowance.left = Math.max(0, left);
    if (left < 0) throw new OutOfGas();
  }

  invoke(index: number, args: number[]): HostResult {
    const name = this.program.module.imports[index]!.name as HostName;
    const extra = this.substitute?.imports[name];
    if (extra) return extra(this.instance.memory, ...args);
    if (this.phase === "start") return this.serve(name, args);
    this.collectGas();
    try {
      return this.serve(name, args);
    } finally {
      this.instance.gas = this.allowance.left;
    }
  }

  private serve(name: HostName, args: number[]): HostResult {
    const { context, phase } = this;
    context.observer?.hostCall?.(name, args);
    if (context.isView && !HOST_IMPORTS[name].inView) {
      throw new Trap(`A view call may not use the host function "${name}".`);
    }
    // The network's meter is not set up yet during start, and V2 holds a lock on it during alloc.
    const lacksMeter = phase === "start" || (phase === "alloc" && context.protocol === "v2");
    if (lacksMeter && !isFreeOfGas(name, this.call)) {
      throw new UndefinedOutcomeError(`The contract calls "${name}" from its ${phase} function.`);
    }
    return HOST_FUNCTIONS[name](
      this,
      args[0]! >>> 0,
      args[1]! >>> 0,
      args[2]! >>> 0,
      args[3]! >>> 0,
    );
  }

  trace(index: number, stackLeft: number): void {
    if (this.phase === "start") return;
    this.collectGas();
    while (this.stack.length > 0 && this.stack.at(-1)!.stackLeft <= stackLeft) this.stack.pop();
    this.stack.push({ index, stackLeft });
    this.context.observer!.functionStack!(this.stack.map((entry) => entry.index));
  }

  read(pointer: number, length: number): Uint8Array {
    this.context.gas.spend("memory", memoryGas(length));
    const { memory } = this.instance;
    if (pointer + length > memory.length) {
      throw new Trap(`The contract passed ${length} bytes at ${pointer}, outside its memory.`);
    }
    return copyRange(memory, pointer, length);
  }

  write(bytes: Uint8Array, resultPointer: number): number {
    const { gas, protocol } = this.context;
    const { phase, instance } = this;
    if (protocol === "v1") gas.spend("memory", memoryGas(bytes.length));
    let pointer: number;
    this.phase = "alloc";
    try {
      pointer = this.enter(() => instance.exports["fn:alloc"]!(bytes.length)) >>> 0;
    } finally {
      this.phase = phase;
      if (protocol === "v2") gas.spend("memory", memoryGas(bytes.length));
    }
    const { memory } = instance;
    if (pointer + bytes.length > memory.length) {
      throw new Trap(
        `The contract's alloc put ${bytes.length} bytes at ${pointer}, outside its memory.`,
      );
    }
    if (resultPointer + 4 > memory.length) {
      throw new UndefinedOutcomeError(
        `The contract wants a result at ${resultPointer}, outside its memory.`,
      );
    }
    memory.set(bytes, pointer);
    // wasmer rounds the address of a u32 down to a multiple of four.
    const aligned = resultPointer - (resultPointer % 4);
    for (let index = 0; index < 4; index++) memory[aligned + index] = pointer >>> (8 * index);
    return bytes.length;
  }
}
