// A call inside a loop makes V8 keep the loop's variables in memory, even if the call never runs.
// So a metered loop jumps out to call the host, and then starts over:
//
//   block $done   loop $again   block $spent
//     loop   br_if $spent (gas < 0)   …the body…   end   br $done
//   end   call poll   br $again   end   unreachable   end
import { Cursor } from "./cursor.js";
import { unsignedLeb } from "./emitter.js";
import type { Instruction } from "./instructions.js";
import { EMPTY_BLOCK, Op } from "./opcodes.js";

const ADDED_LABELS = 3;

/** Rewrites one function's control instructions, given to it in order. */
export class LoopWrapper {
  /** For each open label, how many loops are open up to and including it. */
  private readonly loopCounts = [0];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isSpent: number[],
    private readonly poll: number[],
  ) {}

  /** What to write in place of `instruction`, if it must change. */
  rewrite({ opcode, offset, end, index }: Instruction): number[] | undefined {
    const { loopCounts } = this;
    const loops = loopCounts.at(-1)!;
    switch (opcode) {
      case Op.block:
      case Op.if:
        return void loopCounts.push(loops);
      case Op.loop: {
        loopCounts.push(loops + 1);
        const type = this.bytes.subarray(offset + 1, end);
        const wrappers = [Op.block, ...type, Op.loop, EMPTY_BLOCK, Op.block, EMPTY_BLOCK];
        return [...wrappers, Op.loop, ...type, ...this.isSpent, Op.brIf, 1];
      }
      case Op.end:
        loopCounts.pop();
        if (loops === (loopCounts.at(-1) ?? 0)) return undefined;
        return [Op.end, Op.br, 2, Op.end, ...this.poll, Op.br, 0, Op.end, Op.unreachable, Op.end];
      case Op.br:
      case Op.brIf:
        return [opcode, ...this.label(index!)];
      case Op.brTable: {
        const cursor = new Cursor(this.bytes, offset + 1);
        const labels = cursor.list(() => this.label(cursor.u32()));
        return [opcode, ...unsignedLeb(labels.length), ...labels.flat(), ...this.label(index!)];
      }
    }
    return undefined;
  }

  private label(depth: number): number[] {
    const loopsLeft = this.loopCounts.at(-1)! - this.loopCounts.at(-1 - depth)!;
    return unsignedLeb(depth + ADDED_LABELS * loopsLeft);
  }
}
