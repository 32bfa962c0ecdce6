// Rewrites one function so that it pays for gas exactly as under wasmer 2.3.
//
// wasmer adds up the cost of instructions and charges the sum just before each checkpoint. So code
// before an `if` is paid for only on the then-branch, and a stretch that traps is free.
//
// wasmer also tests for exhaustion at every checkpoint. Here the counter just goes negative, and is
// tested where that could be seen: at loops, at functions that call, and by the host. The counter
// holds only a slice of the gas, so the same test lets the host watch the clock.
import { BOUNDS_LOCALS, BoundsChecker } from "./bounds.js";
import { Cursor } from "./cursor.js";
import { type Emitter, signedLeb, unsignedLeb } from "./emitter.js";
import { frameBytes } from "./frame-size.js";
import { type Instruction, instructions } from "./instructions.js";
import { LoopWrapper } from "./loops.js";
import type { FunctionBody, Signature, WasmModule } from "./module.js";
import { EMPTY_BLOCK, Op, opcodeGas, TYPE_CODES } from "./opcodes.js";

/** The functions that metered code imports after the contract's own. `Instance` provides them. */
export const GUARDS = {
  poll: { params: [], results: [] },
  overflow: { params: [], results: [] },
  growMemory: { params: ["i32"], results: ["i32"] },
  growTable: { params: ["i32", "i32", "i32"], results: [] },
  trace: { params: ["i32", "i32"], results: [] },
} as const satisfies Record<string, Signature>;

const GUARD_NAMES = Object.keys(GUARDS);

/** The guards and one WASI function, without which wasmer-js refuses a module. */
export const ADDED_IMPORTS = GUARD_NAMES.length + 1;

const CHECKPOINTS = new Set<number>([
  Op.loop,
  Op.else,
  Op.end,
  Op.br,
  Op.brIf,
  Op.brTable,
  Op.return,
  Op.call,
  Op.callIndirect,
]);
const BULK_MEMORY = new Set<number>([Op.memoryInit, Op.memoryCopy, Op.memoryFill]);
const BULK_TABLE = new Set<number>([Op.tableInit, Op.tableCopy, Op.tableFill]);

/** Bulk instructions cost the same for any length, so after a long one the host checks the clock. */
const LONG_BULK_BYTES = 4096;

/** A function's index once the added imports have pushed the contract's own functions up. */
export function shiftedIndex(module: WasmModule, index: number): number {
  return index < module.imports.length ? index : index + ADDED_IMPORTS;
}

/** Gas, stack and the memory's size are globals after the contract's own, out of its code's reach. */
export function counters({ globals }: WasmModule): Record<"gas" | "stack" | "size", number[]> {
  const added = (position: number): number[] => unsignedLeb(globals.length + position);
  return { gas: added(0), stack: added(1), size: added(2) };
}

export interface MeteringOptions {
  /** Tell the host whenever another function starts to run or runs again. */
  isTraced?: boolean;
  /** Let the memory be larger than the contract sees. See `bounds.ts`. */
  isBounded?: boolean;
  /** Called before each of the contract's instructions is written. */
  onInstruction?(instruction: Instruction): void;
}

export function meterFunction(
  out: Emitter,
  module: WasmModule,
  body: FunctionBody,
  { isTraced, isBounded, onInstruction }: MeteringOptions,
): void {
  const code = [...instructions(module.bytes, body)];
  const variables = body.signature.params.length + body.localCount;
  const global = counters(module);
  // Locals mirror the counters, which keeps them in registers.
  const gas = unsignedLeb(variables);
  const stack = unsignedLeb(variables + 1);
  const operand = unsignedLeb(variables + 2);
  const bounds = isBounded
    ? new BoundsChecker(module.bytes, global.size, variables + 3)
    : undefined;

  const guard = (name: keyof typeof GUARDS): number[] => [
    Op.call,
    ...unsignedLeb(module.imports.length + GUARD_NAMES.indexOf(name)),
  ];
  const when = (test: number[], then: number[]): number[] => [
    ...test,
    Op.if,
    EMPTY_BLOCK,
    ...then,
    Op.end,
  ];
  const loadGas = [Op.globalGet, ...global.gas, Op.localSet, ...gas];
  const poll = [...guard("poll"), ...loadGas];
  const isSpent = [Op.localGet, ...gas, Op.i64Const, 0, Op.i64LtS];
  const loops = new LoopWrapper(module.bytes, isSpent, poll);
  const trace = isTraced
    ? [Op.i32Const, ...signedLeb(body.index), Op.localGet, ...stack, ...guard("trace")]
    : [];
  const keepOperand = [Op.localTee, ...operand];
  const getOperand = [Op.localGet, ...operand];

  const locals = new Cursor(module.bytes, body.start);
  const spare = bounds ? BOUNDS_LOCALS : [];
  out.write(unsignedLeb(locals.u32() + 2 + spare.length));
  out.write(module.bytes.subarray(locals.offset, body.codeStart));
  out.write([1, TYPE_CODES.i64, 2, TYPE_CODES.i32, ...spare.flatMap((type) => [1, type])]);
  out.write(loadGas);

  if (isTraced || code.some(({ opcode }) => opcode === Op.call || opcode === Op.callIndirect)) {
    const size = signedLeb(frameBytes(module, body, code));
    out.write([Op.globalGet, ...global.stack, Op.i32Const, ...size, Op.i32Sub]);
    out.write([Op.localTee, ...stack, Op.globalSet, ...global.stack]);
    out.write(when([Op.localGet, ...stack, Op.i32Const, 0, Op.i32LtS], guard("overflow")));
    out.write([...when(isSpent, poll), ...trace]);
  }
  // The caller puts the stack counter back, which spares the callee's every exit from doing it.
  const afterCall = [...loadGas, Op.localGet, ...stack, Op.globalSet, ...global.stack, ...trace];

  const beforePrice = [Op.localGet, ...gas, Op.i64Const];
  const afterPrice = [Op.i64Sub, Op.localTee, ...gas, Op.globalSet, ...global.gas];

  let unpaid = 0;
  for (const instruction of code) {
    const { opcode, offset, end, index = 0 } = instruction;
    unpaid += opcodeGas(opcode);
    if (unpaid > 0 && CHECKPOINTS.has(opcode)) {
      out.write(beforePrice);
      out.write(signedLeb(unpaid));
      out.write(afterPrice);
      unpaid = 0;
    }
    onInstruction?.(instruction);

    if (bounds) out.write(bounds.check(instruction));
    if (BULK_MEMORY.has(opcode)) out.write(keepOperand);
    else if (opcode === Op.tableGrow) {
      const tableSize = [Op.tableSize >> 8, Op.tableSize & 0xff, ...unsignedLeb(index)];
      out.write([...keepOperand, ...getOperand, ...tableSize, Op.i32Const, ...signedLeb(index)]);
      out.write(guard("growTable"));
    }

    if (opcode === Op.call || opcode === Op.refFunc) {
      out.write([opcode, ...unsignedLeb(shiftedIndex(module, index))]);
    } else if (opcode === Op.memoryGrow) out.write(guard("growMemory"));
    else if (opcode === Op.memorySize && bounds) out.write(bounds.pages());
    else out.write(loops.rewrite(instruction) ?? module.bytes.subarray(offset, end));

    if (opcode === Op.call || opcode === Op.callIndirect) out.write(afterCall);
    else if (BULK_TABLE.has(opcode)) out.write(poll);
    else if (BULK_MEMORY.has(opcode)) {
      out.write(when([...getOperand, Op.i32Const, ...signedLeb(LONG_BULK_BYTES), Op.i32GtU], poll));
    }
  }
}
