// Keccak-256, which Node lacks. State hashes need a great deal of it, and JavaScript has no fast
// 64-bit integers, so the permutation (FIPS 202, section 3) is written out as a small wasm function.
import { Emitter, nameBytes, signedLeb, unsignedLeb } from "../wasm/emitter.js";
import { HEADER, SectionId } from "../wasm/module.js";
import { EMPTY_BLOCK, Op, TYPE_CODES } from "../wasm/opcodes.js";

const LANES = 25;
const ROUNDS = 24;
const RATE = 136;

// The one page of memory holds the state, the round constants and a chunk of the input.
const CONSTANTS_AT = 8 * LANES;
const INPUT_AT = CONSTANTS_AT + 8 * ROUNDS;
const CHUNK = 400 * RATE;

const [I64_LOAD, I64_STORE, I32_ADD, I64_AND, I64_XOR, I64_ROTL] = [
  0x29, 0x37, 0x6a, 0x83, 0x85, 0x89,
];

/** XORs the block at its parameter into the state, and permutes that. */
function absorbCode(): number[] {
  // After the parameter come the state, a copy of it, five columns and the round.
  const lane = (x: number, y = 0): number => 1 + (x % 5) + 5 * y;
  const moved = (x: number, y: number): number => LANES + lane(x, y);
  const column = (x: number): number => 2 * LANES + lane(x);
  const round = 2 * LANES + 6;
  const get = (local: number): number[] => [Op.localGet, local];
  const load = (offset: number): number[] => [I64_LOAD, 3, ...unsignedLeb(offset)];
  const zero = [Op.i32Const, 0];
  const code = [2, round - 1, TYPE_CODES.i64, 1, TYPE_CODES.i32];

  for (let index = 0; index < LANES; index++) {
    code.push(...zero, ...load(8 * index));
    if (8 * index < RATE) code.push(...get(0), ...load(8 * index), I64_XOR);
    code.push(Op.localSet, 1 + index);
  }
  code.push(Op.loop, EMPTY_BLOCK);
  for (let x = 0; x < 5; x++) {
    code.push(...get(lane(x)));
    for (let y = 1; y < 5; y++) code.push(...get(lane(x, y)), I64_XOR);
    code.push(Op.localSet, column(x));
  }
  // Theta, rho and pi at once: lane (0, 0), then the walk that visits every other.
  for (let step = 0, x = 0, y = 0; step < LANES; step++) {
    if (step === 1) x = 1;
    code.push(...get(column(x + 1)), Op.i64Const, 1, I64_ROTL, ...get(column(x + 4)), I64_XOR);
    code.push(...get(lane(x, y)), I64_XOR, Op.i64Const, ((step * (step + 1)) / 2) % 64, I64_ROTL);
    [x, y] = [y, (2 * x + 3 * y) % 5];
    code.push(Op.localSet, moved(x, y));
  }
  for (let index = 0; index < LANES; index++) {
    const [x, y] = [index % 5, Math.floor(index / 5)];
    code.push(
      ...get(moved(x + 1, y)),
      Op.i64Const,
      0x7f,
      I64_XOR,
      ...get(moved(x + 2, y)),
      I64_AND,
    );
    code.push(...get(moved(x, y)), I64_XOR);
    if (index === 0) code.push(...get(round), ...load(CONSTANTS_AT), I64_XOR);
    code.push(Op.localSet, lane(x, y));
  }
  code.push(...get(round), Op.i32Const, 8, I32_ADD, Op.localTee, round);
  code.push(Op.i32Const, ...signedLeb(8 * ROUNDS), Op.i32LtS, Op.brIf, 0, Op.end);
  for (let index = 0; index < LANES; index++) {
    code.push(...zero, ...get(1 + index), I64_STORE, 3, ...unsignedLeb(8 * index));
  }
  return [...code, Op.end];
}

function createSponge(): { memory: Uint8Array; absorb(block: number): void } {
  const code = absorbCode();
  const out = new Emitter();
  out.write(HEADER);
  for (const [id, ...contents] of [
    [SectionId.type, 1, 0x60, 1, TYPE_CODES.i32, 0],
    [SectionId.function, 1, 0],
    [SectionId.memory, 1, 0, 1],
    [SectionId.export, 2, ...nameBytes("memory"), 2, 0, ...nameBytes("absorb"), 0, 0],
    [SectionId.code, 1, ...unsignedLeb(code.length), ...code],
  ]) {
    out.write([id!]);
    out.sized(() => out.write(contents));
  }
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(out.finish()));
  const memory = new Uint8Array((exports.memory as WebAssembly.Memory).buffer);
  // The round constants come from a shift register, seven bits to a round.
  for (let step = 0, register = 1; step < 7 * ROUNDS; step++) {
    const bit = 2 ** (step % 7) - 1;
    memory[CONSTANTS_AT + 8 * Math.floor(step / 7) + (bit >> 3)]! |= (register & 1) << (bit & 7);
    register = ((register << 1) ^ (register & 0x80 ? 0x71 : 0)) & 0xff;
  }
  return { memory, absorb: exports.absorb as () => void };
}

const { memory, absorb } = createSponge();

export function keccak256(data: Uint8Array): Uint8Array {
  memory.fill(0, 0, CONSTANTS_AT);
  for (let offset = 0; offset <= data.length; offset += CHUNK) {
    const chunk = data.length < CHUNK ? data : data.subarray(offset, offset + CHUNK);
    let end = INPUT_AT + chunk.length;
    memory.set(chunk, INPUT_AT);
    if (chunk.length < CHUNK) {
      const padding = end;
      end += RATE - (chunk.length % RATE);
      memory.fill(0, padding, end)[padding] = 0x01;
      memory[end - 1]! |= 0x80;
    }
    for (let block = INPUT_AT; block < end; block += RATE) absorb(block);
  }
  return memory.slice(0, 32);
}
