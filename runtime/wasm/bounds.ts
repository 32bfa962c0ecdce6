// A memory cannot shrink, so an instance that grew can be reused only if its code does not trust the
// memory's real size. Bounded code keeps the size that the contract should see in a global. Before
// each access it swaps an address beyond that size for the highest address, where the access traps.
import { Cursor } from "./cursor.js";
import { signedLeb, unsignedLeb } from "./emitter.js";
import type { Instruction } from "./instructions.js";
import { Op, opcodeTable, TYPE_CODES } from "./opcodes.js";

const PAGE_BITS = 16;
const MINUS_ONE = 0x7f;

const ACCESS_BYTES = opcodeTable([
  [4, 0x28], // i32.load
  [8, 0x29], // i64.load
  [4, 0x2a], // f32.load
  [8, 0x2b], // f64.load
  [1, 0x2c, 0x2d], // i32.load8
  [2, 0x2e, 0x2f], // i32.load16
  [1, 0x30, 0x31], // i64.load8
  [2, 0x32, 0x33], // i64.load16
  [4, 0x34, 0x36], // i64.load32, i32.store
  [8, 0x37], // i64.store
  [4, 0x38], // f32.store
  [8, 0x39], // f64.store
  [1, 0x3a], // i32.store8
  [2, 0x3b], // i32.store16
  [1, 0x3c], // i64.store8
  [2, 0x3d], // i64.store16
  [4, 0x3e], // i64.store32
]);

/** The locals that hold an instruction's operands while its address is tested. */
const Local = { address: 0, length: 1, i32: 2, i64: 3, f32: 4, f64: 5 } as const;
const { i32, i64, f32, f64 } = TYPE_CODES;
export const BOUNDS_LOCALS = [i32, i32, i32, i64, f32, f64];

/** Where each store's value waits. */
const STORED = opcodeTable([
  [Local.i32, 0x36],
  [Local.i64, 0x37],
  [Local.f32, 0x38],
  [Local.f64, 0x39],
  [Local.i32, 0x3a, 0x3b],
  [Local.i64, 0x3c, 0x3e],
]);

/** Bounds one function's use of the memory. */
export class BoundsChecker {
  /** `size` is the index of the global, and `firstLocal` that of the first of `BOUNDS_LOCALS`. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly size: number[],
    private readonly firstLocal: number,
  ) {}

  /** What to write in place of `memory.size`. */
  pages(): number[] {
    return [Op.globalGet, ...this.size, Op.i64Const, PAGE_BITS, Op.i64ShrU, Op.i32WrapI64];
  }

  /** What to write before `instruction`. */
  check({ opcode, offset }: Instruction): number[] {
    const width = ACCESS_BYTES.get(opcode);
    if (width !== undefined) {
      const immediates = new Cursor(this.bytes, offset + 1);
      const [, displacement] = [immediates.u32(), immediates.u32()];
      const clamp = this.clamp([Op.i64Const, ...signedLeb(displacement + width)]);
      const value = STORED.get(opcode);
      return value === undefined ? clamp : this.under(value, clamp);
    }
    if (opcode !== Op.memoryCopy && opcode !== Op.memoryFill && opcode !== Op.memoryInit) return [];
    const clamp = this.clamp([...this.local(Op.localGet, Local.length), Op.i64ExtendI32U]);
    const source = opcode === Op.memoryCopy ? clamp : [];
    return this.under(Local.length, [...source, ...this.under(Local.i32, clamp)]);
  }

  /** Keeps the address on top of the stack if it and `reach` more bytes are within the size. */
  private clamp(reach: number[]): number[] {
    const end = [...this.local(Op.localGet, Local.address), Op.i64ExtendI32U, ...reach, Op.i64Add];
    const fits = [...end, Op.globalGet, ...this.size, Op.i64LeU];
    return [...this.local(Op.localTee, Local.address), Op.i32Const, MINUS_ONE, ...fits, Op.select];
  }

  /** Runs `code` with the top of the stack put aside in a local. */
  private under(local: number, code: number[]): number[] {
    return [...this.local(Op.localSet, local), ...code, ...this.local(Op.localGet, local)];
  }

  private local(opcode: number, position: number): number[] {
    return [opcode, ...unsignedLeb(this.firstLocal + position)];
  }
}
