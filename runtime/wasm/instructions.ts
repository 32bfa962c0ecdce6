import { Cursor } from "./cursor.js";
import { EMPTY_BLOCK, Op, TYPE_CODES, type ValueType } from "./opcodes.js";

export interface Instruction {
  /** See `Op`. */
  opcode: number;
  /** Where it starts in the module's bytes, and where the next one does. */
  offset: number;
  end: number;
  /** The label, function, type, variable, table or segment that it names first, if any. */
  index?: number;
}

/** The bit of a load's or store's alignment that announces the index of a memory. */
export const NAMES_MEMORY = 0x40;

const TYPE_NAMES = new Map<number, ValueType>(
  Object.entries(TYPE_CODES).map(([name, code]) => [code, name as ValueType]),
);

export function readValueType(cursor: Cursor): ValueType {
  return TYPE_NAMES.get(cursor.byte()) ?? cursor.fail("a type that the network does not know");
}

function readBlockType(cursor: Cursor): number | undefined {
  const first = cursor.byte();
  if (first === EMPTY_BLOCK) return undefined;
  cursor.offset--;
  // A value type is a negative number of one byte; anything else is the index of a signature.
  if (first < 0x40 || first >= 0x80) return cursor.u32();
  readValueType(cursor);
  return undefined;
}

function readImmediates(cursor: Cursor, opcode: number): number | undefined {
  if (opcode >= Op.localGet && opcode <= Op.tableSet) return cursor.u32();
  if (opcode > Op.f64Const && opcode <= Op.i64Extend32S) return undefined;
  if (opcode >= 0xfc00 && opcode < Op.memoryInit) return undefined;
  if (opcode >= Op.i32Load && opcode <= Op.i64Store32) {
    const flags = cursor.u32();
    cursor.u32();
    if (flags & NAMES_MEMORY) cursor.u32();
    return undefined;
  }
  switch (opcode) {
    case Op.unreachable:
    case Op.nop:
    case Op.else:
    case Op.end:
    case Op.return:
    case Op.drop:
    case Op.select:
    case Op.refIsNull:
      return undefined;
    case Op.block:
    case Op.loop:
    case Op.if:
      return readBlockType(cursor);
    case Op.br:
    case Op.brIf:
    case Op.call:
    case Op.refFunc:
    case Op.memorySize:
    case Op.memoryGrow:
    case Op.memoryFill:
    case Op.dataDrop:
    case Op.elemDrop:
    case Op.tableGrow:
    case Op.tableSize:
    case Op.tableFill:
      return cursor.u32();
    case Op.callIndirect:
    case Op.memoryInit:
    case Op.memoryCopy:
    case Op.tableInit:
    case Op.tableCopy: {
      const first = cursor.u32();
      cursor.u32();
      return first;
    }
    case Op.brTable:
      cursor.list(() => cursor.u32());
      return cursor.u32();
    case Op.typedSelect:
      return void cursor.list(() => readValueType(cursor));
    case Op.refNull:
      return void readValueType(cursor);
    case Op.i32Const:
    case Op.i64Const:
      return void cursor.skipSigned();
    case Op.f32Const:
      return void cursor.skip(4);
    case Op.f64Const:
      return void cursor.skip(8);
    case Op.v128Const:
      return void cursor.skip(16);
  }
  if (opcode >> 8 === 0xfd) cursor.fail("a SIMD instruction, which the network forbids,");
  if (opcode === 0xfe) cursor.fail("an atomic instruction, which the network forbids,");
  return cursor.fail(`the opcode 0x${opcode.toString(16)}, which the network does not know,`);
}

export function readInstruction(cursor: Cursor): Instruction {
  const { offset } = cursor;
  let opcode = cursor.byte();
  if (opcode === 0xfc || opcode === 0xfd) opcode = (opcode << 8) | Math.min(cursor.u32(), 0xff);
  const index = readImmediates(cursor, opcode);
  return { opcode, offset, end: cursor.offset, index };
}

/** The instructions of a function, in the order of their bytes. */
export function* instructions(
  bytes: Uint8Array,
  body: { codeStart: number; end: number },
): Generator<Instruction> {
  const cursor = new Cursor(bytes, body.codeStart, body.end);
  while (!cursor.isDone) yield readInstruction(cursor);
}
