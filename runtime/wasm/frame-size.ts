// How deep a contract can recurse on the network depends on wasmer's machine code, which has 1 MiB of
// stack. This estimate of a frame is on the high side, so what fits the local limit fits there too.
import type { Instruction } from "./instructions.js";
import { type FunctionBody, signatureOf, type WasmModule } from "./module.js";
import { EMPTY_BLOCK, Op, opcodeTable } from "./opcodes.js";

const FIXED_BYTES = 128;
const VALUE_BYTES = 8;

/** How many values instructions add to the operand stack. The rest leave its height as it is. */
const HEIGHT_CHANGES = opcodeTable([
  [1, Op.localGet],
  [1, Op.globalGet],
  [1, Op.memorySize],
  [1, Op.i32Const, Op.i64Const],
  [1, Op.refNull],
  [1, Op.refFunc],
  [1, Op.tableSize],
  [-1, Op.if],
  [-1, Op.brIf],
  [-1, Op.callIndirect],
  [-1, Op.drop],
  [-1, Op.localSet],
  [-1, Op.globalSet],
  [-1, 0x46, 0x4f], // i32 comparisons
  [-1, 0x51, 0x5a], // i64 comparisons
  [-1, 0x6a, 0x78], // i32 arithmetic
  [-1, 0x7c, 0x8a], // i64 arithmetic
  [-1, Op.tableGrow],
  [-2, Op.select, Op.typedSelect],
  [-2, Op.tableSet],
  [-2, 0x36, Op.i64Store32], // stores
  [-3, Op.memoryInit],
  [-3, Op.memoryCopy, Op.tableInit],
  [-3, Op.tableCopy],
  [-3, Op.tableFill],
]);

export function frameBytes(module: WasmModule, body: FunctionBody, code: Instruction[]): number {
  const blocks: { base: number; results: number }[] = [];
  let [height, highest] = [0, 0];
  for (const { opcode, offset, index = 0 } of code) {
    height += HEIGHT_CHANGES.get(opcode) ?? 0;
    if (opcode === Op.call || opcode === Op.callIndirect) {
      const { params, results } =
        opcode === Op.call ? signatureOf(module, index)! : module.types[index]!;
      height += results.length - params.length;
    } else if (opcode >= Op.block && opcode <= Op.if) {
      blocks.push({ base: height, results: Number(module.bytes[offset + 1] !== EMPTY_BLOCK) });
    } else if (opcode === Op.else) height = blocks.at(-1)!.base;
    else if (opcode === Op.end && blocks.length > 0) {
      const { base, results } = blocks.pop()!;
      height = base + results;
    }
    highest = Math.max(highest, height);
  }
  return FIXED_BYTES + VALUE_BYTES * (body.signature.params.length + body.localCount + highest);
}
