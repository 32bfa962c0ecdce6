// A contract that makes whatever host calls its first argument lists, and a way to write such lists.
import { addressToBytes } from "../../runtime/protocol/address.js";
import { concatBytes } from "../../runtime/protocol/bytes.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { type Command, commandCodec } from "../../runtime/protocol/command.js";
import { logCodec } from "../../runtime/protocol/receipt.js";
import { HOST_IMPORTS, type HostName } from "../../runtime/wasm/host-imports.js";
import { contract } from "../wasm/wat.js";

// The script is copied to address 0. Above it lie the slot for results' addresses, the allocator's
// state, a checksum of the numbers that host functions returned, and the heap.
export const RESULT = 32_752;
const HEAP_USED = RESULT + 4;
const CHECKSUM = RESULT + 8;
const HEAP = RESULT + 16;

const STEP_BYTES = 20;
const STEPS = ["end", "abort", "burn", "leak", "echo", ...Object.keys(HOST_IMPORTS)];
type Step = HostName | "abort" | "burn" | "leak" | "echo";

const operand = (index: number) => `(i32.load offset=${4 + 4 * index} (local.get $step))`;
const heapUsed = `(i32.load (i32.const ${HEAP_USED}))`;

function hostStep(name: HostName): string {
  const { params, results } = HOST_IMPORTS[name];
  const call = `(call $${name} ${params.map((_, index) => operand(index)).join(" ")})`;
  if (results.length === 0) return call;
  return `(call $mix ${results[0] === "i32" ? `(i64.extend_i32_u ${call})` : call})`;
}

const OWN_STEPS: Record<string, string> = {
  end: "(return)",
  abort: "(unreachable)",
  burn: `(local.set $left ${operand(0)})
    (loop (br_if 0 (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))`,
  leak: `(i32.store (i32.const ${HEAP_USED}) ${operand(0)})`,
  echo: `(call $return_value (i32.const ${RESULT}) (i32.add ${heapUsed} (i32.const 16)))`,
};

export const SCRIPTED = contract(
  `(local $step i32) (local $left i32)
  (if (i32.eqz (call $arguments (i32.const ${RESULT}))) (then (return)))
  (memory.copy (i32.const 0) (i32.const ${HEAP + 8}) (i32.load (i32.const ${HEAP + 4})))
  (i32.store (i32.const ${HEAP_USED}) (i32.const 0))
  (loop $next
    ${STEPS.map(
      (name, code) => `(if (i32.eq (i32.load (local.get $step)) (i32.const ${code}))
        (then ${OWN_STEPS[name] ?? hostStep(name as HostName)}))`,
    ).join("\n")}
    (local.set $step (i32.add (local.get $step) (i32.const ${STEP_BYTES})))
    (br $next))`,
  {
    alloc: `(i32.add ${heapUsed} (i32.const ${HEAP}))
      (i32.store (i32.const ${HEAP_USED}) (i32.add ${heapUsed} (local.get $size)))`,
    rest: `(func $mix (param i64) (i64.store (i32.const ${CHECKSUM})
      (i64.add (i64.mul (i64.load (i32.const ${CHECKSUM})) (i64.const 31)) (local.get 0))))`,
  },
);

/** Bytes stand for their address and length, `{ at }` for the address alone. */
type Operand = number | Uint8Array | { at: Uint8Array };

/** `burn` loops, `leak` moves the allocator, and `echo` returns all that the host has handed over. */
export type Instruction = [Step, ...Operand[]];

export function script(...instructions: Instruction[]): Uint8Array[] {
  const steps = new Uint32Array(((instructions.length + 1) * STEP_BYTES) / 4);
  const parts: Uint8Array[] = [new Uint8Array(steps.buffer)];
  const place = (bytes: Uint8Array) => {
    const address = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(bytes);
    return address;
  };
  instructions.forEach(([name, ...operands], index) => {
    const words = operands.flatMap((value) => {
      if (typeof value === "number") return value;
      return value instanceof Uint8Array ? [place(value), value.length] : place(value.at);
    });
    steps.set([STEPS.indexOf(name), ...words], (index * STEP_BYTES) / 4);
  });
  return [concatBytes(parts)];
}

/** What `echo` returned: the checksum of results, and the bytes that the host wrote. */
export function echoed(returnValue: Uint8Array) {
  const checksum = Buffer.from(returnValue).readBigInt64LE(CHECKSUM - RESULT);
  return { checksum, written: returnValue.slice(HEAP - RESULT) };
}

export const text = (value: string) => new TextEncoder().encode(value);

export function log(topic: Uint8Array, value: Uint8Array): Instruction {
  return ["_log", serialize(logCodec, { topic, value })];
}

export function transfer(recipient: string, amount: bigint): Instruction {
  const grays = new Uint8Array(BigUint64Array.of(amount).buffer);
  return ["transfer", { at: concatBytes([addressToBytes(recipient), grays]) }];
}

export function innerCall(target: string, args?: Uint8Array[], amount?: bigint): Instruction {
  const command: Command = { kind: "Call", target, method: "inner", arguments: args, amount };
  return ["call", serialize(commandCodec, command), RESULT];
}

export const DEFERRABLE = {
  CreateDeposit: "defer_create_deposit",
  SetDepositSettings: "defer_set_deposit_settings",
  TopUpDeposit: "defer_topup_deposit",
  WithdrawDeposit: "defer_withdraw_deposit",
  StakeDeposit: "defer_stake_deposit",
  UnstakeDeposit: "defer_unstake_deposit",
} as const;

export function defer(command: Command): Instruction {
  return [DEFERRABLE[command.kind as keyof typeof DEFERRABLE], serialize(commandCodec, command)];
}
