// wasmer 2.3 allows one memory, yet reads the longer ways of naming it that were made for several.
// Node 20 does not. Such an instruction is respelled in place, after `nop`s, which cost no gas.
import { Cursor } from "./cursor.js";
import { unsignedLeb } from "./emitter.js";
import { type Instruction, instructions, NAMES_MEMORY } from "./instructions.js";
import type { WasmModule } from "./module.js";
import { Op } from "./opcodes.js";

/** The shortest spelling of an instruction that names a memory. */
function respell(bytes: Uint8Array, { opcode, offset, end }: Instruction): number[] | undefined {
  const isAccess = opcode >= Op.i32Load && opcode <= Op.i64Store32;
  const isBulk = opcode === Op.memoryInit || opcode === Op.memoryCopy || opcode === Op.memoryFill;
  if (!isAccess && !isBulk) return undefined;
  const cursor = new Cursor(bytes, offset + 1, end);
  const numbers: number[] = [];
  while (!cursor.isDone) numbers.push(cursor.u32());
  if (isBulk) return [0xfc, ...numbers.flatMap(unsignedLeb)];
  const [flags, address, memory] = numbers as [number, number, number?];
  if (memory === undefined) return undefined;
  if (memory > 0) cursor.fail("an access to a second memory");
  return [opcode, ...unsignedLeb(flags - NAMES_MEMORY), ...unsignedLeb(address)];
}

/** The same module with the same offsets, in the spelling that every engine reads. */
export function withPlainMemoryIndices(module: WasmModule): WasmModule {
  let { bytes } = module;
  for (const body of module.functions) {
    for (const instruction of instructions(module.bytes, body)) {
      const { offset, end } = instruction;
      const plain = respell(module.bytes, instruction);
      if (!plain || plain.length === end - offset) continue;
      if (bytes === module.bytes) bytes = new Uint8Array(bytes);
      bytes.fill(Op.nop, offset, end).set(plain, end - plain.length);
    }
  }
  return { ...module, bytes };
}
