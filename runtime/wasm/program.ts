import { LimitError, PchainError } from "../protocol/errors.js";
import { hashOf } from "../protocol/hash.js";
import { checkCanCompile, type Engine, type EngineName } from "./engine.js";
import { HOST_IMPORTS, isHostName } from "./host-imports.js";
import { asTrap, type Host, Instance, PAGE_BYTES, TABLE_ENTRY_BYTES } from "./instance.js";
import { instructions } from "./instructions.js";
import { instrument } from "./instrument.js";
import { MemoryImage } from "./memory-image.js";
import type { MeteringOptions } from "./metering.js";
import { exportedSignature, formatSignature, readModule, type WasmModule } from "./module.js";
import { Op } from "./opcodes.js";
import { beyondPlatform, readContract } from "./rules.js";

/** After these an instance cannot be put back as it was. */
const IRREVERSIBLE = new Set<number>([
  Op.tableSet,
  Op.tableGrow,
  Op.tableFill,
  Op.tableCopy,
  Op.tableInit,
  Op.elemDrop,
  Op.dataDrop,
]);

/** No larger instance is kept for reuse, which bounds the memory that idle ones hold. */
const MAX_RESTORED_BYTES = 32 * PAGE_BYTES;
/** Compiling bounded code takes about as long as making this many instances. */
export const OUTGROWN_BEFORE_BOUNDING = 16;
const MAX_IDLE_INSTANCES = 4;
const MAX_CACHED_PROGRAMS = 128;

/** A contract that is ready to run, with the instances that wait to run it again. */
export class Program {
  /** The same contract as bounded code, once it has shown a habit of growing its memory. */
  bounded: Program | undefined;
  private outgrown = 0;
  private readonly compiled: WebAssembly.Module;
  private readonly initialBytes: number;
  private readonly isRestorable: boolean;
  private readonly hasMemoryAndAlloc: boolean;
  private readonly idle: Record<EngineName, Instance[]> = { wasmer: [], native: [] };
  private initialMemory: MemoryImage | undefined;

  constructor(
    readonly module: WasmModule,
    private readonly options: MeteringOptions,
  ) {
    this.compiled = compile(instrument(module, options));
    this.initialBytes =
      (module.memories[0]?.initial ?? 0) * PAGE_BYTES +
      module.tables.reduce((sum, table) => sum + table.initial * TABLE_ENTRY_BYTES, 0);
    this.isRestorable = this.initialBytes <= MAX_RESTORED_BYTES && !usesIrreversible(module);
    const alloc = exportedSignature(module, "alloc");
    this.hasMemoryAndAlloc =
      module.exports.some(({ name, kind }) => name === "memory" && kind === "memory") &&
      alloc !== undefined &&
      formatSignature(alloc) === "(i32) -> (i32)";
  }

  /** The network looks for `memory` and `alloc` only if it links a working host function. */
  lacksExports(isView: boolean): boolean {
    if (this.hasMemoryAndAlloc) return false;
    return this.module.imports.some(
      ({ name }) => !isView || (isHostName(name) && HOST_IMPORTS[name].inView),
    );
  }

  /** An instance that cannot be told from a new one. Its start function has not run yet. */
  acquire(engine: Engine, host: Host): Instance {
    host.budget.claimMemory(this.initialBytes);
    let instance = this.idle[engine.name].pop();
    if (instance) instance.restore(this.initialMemory!);
    else {
      instance = new Instance(this.module, this.compiled, engine);
      if (this.isRestorable) this.initialMemory ??= new MemoryImage(instance.memory);
    }
    instance.host = host;
    instance.claimedBytes = this.initialBytes;
    return instance;
  }

  release(engine: Engine, instance: Instance): void {
    instance.host!.budget.releaseMemory(instance.claimedBytes);
    instance.host = undefined;
    if (!this.isRestorable || instance.capacity > MAX_RESTORED_BYTES) return;
    const idle = this.idle[engine.name];
    if (this.options.isBounded || instance.capacity === this.initialMemory!.size) {
      if (idle.length < MAX_IDLE_INSTANCES) idle.push(instance);
    } else if (++this.outgrown === OUTGROWN_BEFORE_BOUNDING) this.compileBounded();
  }

  private compileBounded(): void {
    try {
      this.bounded = new Program(this.module, { ...this.options, isBounded: true });
    } catch (error) {
      // The checks have made a function too large for the platform. New instances still serve.
      if (!(error instanceof PchainError)) throw error;
    }
  }
}

function compile(instrumented: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(instrumented);
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    checkCanCompile();
    // Metering can push a valid contract over one of the platform's own limits.
    throw beyondPlatform(error.message);
  }
}

function usesIrreversible({ bytes, functions }: WasmModule): boolean {
  for (const body of functions) {
    for (const { opcode } of instructions(bytes, body)) if (IRREVERSIBLE.has(opcode)) return true;
  }
  return false;
}

/** Runs the start function, if any, and returns its trap, if any. */
export function runStart(instance: Instance): Error | undefined {
  if (!instance.exports.start) return undefined;
  const { startGas } = instance.host!.budget.limits;
  let trap: Error | undefined;
  instance.begin(startGas);
  try {
    instance.exports.start();
  } catch (error) {
    trap = asTrap(error);
  }
  if (instance.gas < 0) {
    throw new LimitError("startGas", `The contract's start function used over ${startGas} gas.`);
  }
  return trap;
}

const hashes = new WeakMap<Uint8Array, string>();
const programs = new Map<string, Program>();

function load(
  code: Uint8Array,
  read: (code: Uint8Array) => WasmModule,
  isTraced: boolean,
): Program {
  let hash = hashes.get(code);
  if (hash === undefined) hashes.set(code, (hash = hashOf(code)));
  // Only the usual case avoids building a key.
  const key = isTraced || read !== readContract ? `${hash} ${read.name} ${isTraced}` : hash;
  let program = programs.get(key);
  if (!program) {
    program = new Program(read(code), { isTraced });
    if (programs.size === MAX_CACHED_PROGRAMS) programs.delete(programs.keys().next().value!);
    programs.set(key, program);
  }
  return program;
}

/** Compiles `code`, which must never change afterwards. Throws a WasmError if it is no contract. */
export function loadProgram(code: Uint8Array, isTraced = false): Program {
  return load(code, readContract, isTraced);
}

/** Like `loadProgram`, for a debug build: it may import more and need not be fit to deploy. */
export function loadSubstitute(code: Uint8Array, isTraced = false): Program {
  return load(code, readModule, isTraced);
}
