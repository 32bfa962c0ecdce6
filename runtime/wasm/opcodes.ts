/** The opcodes that this package names. One with the prefix 0xfc is `0xfc00 + its number`. */
export const Op = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  typedSelect: 0x1c,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  tableGet: 0x25,
  tableSet: 0x26,
  i32Load: 0x28,
  i64Store32: 0x3e,
  memorySize: 0x3f,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32LtS: 0x48,
  i32GtU: 0x4b,
  i64LtS: 0x53,
  i64LeU: 0x58,
  i32Sub: 0x6b,
  i64Add: 0x7c,
  i64Sub: 0x7d,
  i64ShrU: 0x88,
  i32WrapI64: 0xa7,
  i64ExtendI32U: 0xad,
  i64TruncF64S: 0xb0,
  f64ConvertI64S: 0xb9,
  i64Extend32S: 0xc4,
  refNull: 0xd0,
  refIsNull: 0xd1,
  refFunc: 0xd2,
  memoryInit: 0xfc08,
  dataDrop: 0xfc09,
  memoryCopy: 0xfc0a,
  memoryFill: 0xfc0b,
  tableInit: 0xfc0c,
  elemDrop: 0xfc0d,
  tableCopy: 0xfc0e,
  tableGrow: 0xfc0f,
  tableSize: 0xfc10,
  tableFill: 0xfc11,
  v128Const: 0xfd0c,
} as const;

export const TYPE_CODES = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
  funcref: 0x70,
  externref: 0x6f,
} as const;

export type ValueType = keyof typeof TYPE_CODES;

/** The type of a block that leaves no value. */
export const EMPTY_BLOCK = 0x40;

const FLOAT_RANGES = [
  [0x2a, 0x2b], // loads
  [0x38, 0x39], // stores
  [0x43, 0x44], // constants
  [0x5b, 0x66], // comparisons
  [0x8b, 0xa6], // arithmetic
  [0xa8, 0xab], // truncation to i32
  [0xae, 0xbf], // other conversions
  [0xfc00, 0xfc07], // saturating truncation
] as const;

const FLOATS = opcodeTable(FLOAT_RANGES.map(([first, last]) => [1, first, last]));

export function isFloat(opcode: number): boolean {
  return FLOATS.has(opcode);
}

/** A number for each opcode, from rows that each cover one opcode or a range of them. */
export function opcodeTable(
  rows: [value: number, first: number, last?: number][],
): Map<number, number> {
  const table = new Map<number, number>();
  for (const [value, first, last = first] of rows) {
    for (let opcode = first; opcode <= last; opcode++) table.set(opcode, value);
  }
  return table;
}

const COSTS = opcodeTable([
  [0, Op.unreachable, Op.nop],
  [0, Op.loop, Op.else],
  [0, Op.i32Const, Op.i64Const],
  [2, Op.br],
  [3, Op.brIf],
  [2, Op.brTable, Op.callIndirect],
  [2, Op.drop],
  [3, Op.select],
  [3, Op.localGet, Op.localSet],
  [3, Op.globalGet, Op.globalSet],
  [3, Op.i32Load, Op.i64Store32],
  [105, 0x67], // i32.clz
  [3, 0x6c], // i32.mul
  [80, 0x6d, 0x70], // i32 division and remainder
  [2, 0x74, 0x78], // i32 shifts and rotations
  [105, 0x79], // i64.clz
  [3, 0x7e], // i64.mul
  [80, 0x7f, 0x82], // i64 division and remainder
  [2, 0x86, 0x8a], // i64 shifts and rotations
  [3, 0xa7], // i32.wrap_i64
  [3, 0xac, 0xad], // i64.extend_i32
  [3, 0xc0, Op.i64Extend32S], // sign extension
  [2, Op.refNull, Op.refFunc],
  [3, Op.memoryCopy, Op.memoryFill],
  [2, Op.tableInit],
  [3, Op.tableCopy],
  [3, Op.tableFill],
]);

/** The network's price of an instruction. What its schedule does not list costs 1. */
export function opcodeGas(opcode: number): number {
  return COSTS.get(opcode) ?? 1;
}
