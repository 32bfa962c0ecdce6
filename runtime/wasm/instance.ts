import { LimitError } from "../protocol/errors.js";
import type { Engine } from "./engine.js";
import { GUARD_MODULE, type InstrumentedExports } from "./instrument.js";
import type { Budget } from "./limits.js";
import type { MemoryImage } from "./memory-image.js";
import type { GUARDS } from "./metering.js";
import type { WasmModule } from "./module.js";

export const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;

/** What a table entry is taken to cost the host. */
export const TABLE_ENTRY_BYTES = 32;

/** Gas is counted in doubles, which are exact well past this. No run can use so much. */
export const MAX_GAS = 2 ** 52;

/**
 * How much gas wasm may burn before the host looks at the clock. Two gas can pay for a pass through
 * all of a contract's code, so a large one gets less.
 */
function gasSlice(codeBytes: number): number {
  return Math.min(50_000, Math.ceil(1e9 / codeBytes));
}

/** A contract's run has ended in failure, as it would on the network. */
export class Trap extends Error {}

export class OutOfGas extends Trap {
  constructor() {
    super("The gas ran out.");
  }
}

export type HostResult = number | bigint | void;

/** Whoever is running an instance. */
export interface Host {
  readonly budget: Budget;
  /** Serves the contract's import number `index`. */
  invoke(index: number, args: number[]): HostResult;
  /** In traced code: function `index` now runs, with `stackLeft` bytes of stack to spare. */
  trace?(index: number, stackLeft: number): void;
}

/** One instantiation of an instrumented contract. */
export class Instance {
  readonly exports: InstrumentedExports;
  /** Set for the length of a run. */
  host: Host | undefined;
  /** Bytes of memory and tables that this run has claimed from the budget. */
  claimedBytes = 0;
  /** The gas that is left beyond the slice in the wasm counter. */
  private reserve = 0;
  /** The memory that the contract sees. Under bounded code the real one can be larger. */
  memory!: Uint8Array;
  /** The size of the real memory. */
  capacity: number;

  constructor(
    private readonly module: WasmModule,
    compiled: WebAssembly.Module,
    engine: Engine,
  ) {
    const imports: WebAssembly.Imports = { [GUARD_MODULE]: this.guards() };
    module.imports.forEach(({ module: from, name }, index) => {
      (imports[from] ??= {})[name] = (...args: number[]) => this.host!.invoke(index, args);
    });
    this.exports = engine.instantiate(compiled, imports).exports as unknown as InstrumentedExports;
    this.capacity = this.exports.memory.buffer.byteLength;
    this.resize(this.capacity);
  }

  /** Puts the memory and the globals back. Only bounded code may have grown past `image`. */
  restore(image: MemoryImage): void {
    if (this.memory.length !== image.size) this.resize(image.size);
    image.copyTo(this.memory);
    this.exports.resetGlobals();
  }

  private resize(bytes: number): void {
    this.memory = new Uint8Array(this.exports.memory.buffer, 0, bytes);
    this.exports.setMemorySize(bytes);
  }

  /** The gas that is left. It is negative if the contract has run past its limit. */
  get gas(): number {
    return this.reserve + this.exports.gas();
  }

  set gas(gas: number) {
    this.exports.setGas(gas - this.reserve);
  }

  /** Prepares to enter the contract with an empty stack and this much gas. */
  begin(gas: number): void {
    this.exports.setStack(Math.min(this.host!.budget.limits.stackBytes, 2 ** 30));
    this.refuel(Math.min(gas, MAX_GAS));
  }

  private refuel(gas: number): void {
    this.reserve = Math.max(0, gas - gasSlice(this.module.bytes.length));
    this.gas = gas;
  }

  /** The gas that is left, which must not be negative for anything to be observed. */
  checkGas(): number {
    const { gas } = this;
    if (gas < 0) throw new OutOfGas();
    return gas;
  }

  private grow(bytes: number, isAllowed: boolean): void {
    const { budget } = this.host!;
    this.checkGas();
    budget.checkClock();
    // Past the module's own maximum the instruction returns -1, here as on the network.
    if (!isAllowed) return;
    budget.claimMemory(bytes);
    this.claimedBytes += bytes;
  }

  /** Does the work of `memory.grow`. */
  private growMemory(pages: number): number {
    const before = this.memory.length;
    const after = before + pages * PAGE_BYTES;
    const { maximum = MAX_PAGES } = this.module.memories[0]!;
    const isAllowed = after <= maximum * PAGE_BYTES;
    this.grow(after - before, isAllowed);
    if (!isAllowed) return -1;
    const usedEarlier = Math.min(after, this.capacity);
    if (after > this.capacity) {
      try {
        this.exports.memory.grow((after - this.capacity) / PAGE_BYTES);
      } catch (error) {
        if (!(error instanceof RangeError) || isStackOverflow(error)) throw error;
        throw new LimitError("memoryBytes", `Node cannot give the contract ${after} bytes.`);
      }
      this.capacity = after;
    }
    this.resize(after);
    this.memory.fill(0, before, usedEarlier);
    return before / PAGE_BYTES;
  }

  private guards(): Record<keyof typeof GUARDS, (...args: number[]) => HostResult> {
    return {
      poll: () => {
        this.refuel(this.checkGas());
        this.host!.budget.checkClock();
      },
      overflow: () => {
        this.checkGas();
        const { stackBytes } = this.host!.budget.limits;
        throw new LimitError(
          "stackBytes",
          `The contract recursed past ${stackBytes} bytes of stack.`,
        );
      },
      growMemory: (pages) => this.growMemory(pages >>> 0),
      growTable: (entries, size, table) => {
        const { maximum = 0xffff_ffff } = this.module.tables[table]!;
        this.grow((entries >>> 0) * TABLE_ENTRY_BYTES, size + (entries >>> 0) <= maximum);
      },
      trace: (index, stackLeft) => this.host!.trace?.(index, stackLeft),
    };
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/**
 * Returns `error` if it is the contract's failure. Anything else is the host's, and is thrown on:
 * it must not end up in a receipt.
 */
export function asTrap(error: unknown): Error {
  if (error instanceof Trap || error instanceof WebAssembly.RuntimeError) return error;
  if (isStackOverflow(error)) {
    throw new LimitError(
      "stackBytes",
      "The contract's calls overflowed Node's own stack (see node --stack-size).",
    );
  }
  throw error;
}

export function describeTrap(trap: Error): string {
  if (trap instanceof Trap) return trap.message;
  return trap.message === "unreachable"
    ? "The contract aborted."
    : `The contract trapped: ${trap.message}.`;
}
