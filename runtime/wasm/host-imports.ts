import type { Signature } from "./module.js";
import type { ValueType } from "./opcodes.js";

export interface HostImport extends Signature {
  /** Whether a view call may use it. One that may not fails the view. */
  inView: boolean;
}

/** Every parameter of a host function is an i32: a pointer or a length. */
function host(paramCount: number, result: ValueType | "void", use: "view" | "call"): HostImport {
  return {
    params: Array<ValueType>(paramCount).fill("i32"),
    results: result === "void" ? [] : [result],
    inView: use === "view",
  };
}

export const HOST_MODULE = "env";

/** All that a contract may import, from the module `env`. */
export const HOST_IMPORTS = {
  set: host(4, "void", "call"),
  get: host(3, "i64", "view"),
  get_network_storage: host(3, "i64", "view"),
  balance: host(0, "i64", "view"),
  block_height: host(0, "i64", "call"),
  block_timestamp: host(0, "i32", "call"),
  prev_block_hash: host(1, "void", "call"),
  calling_account: host(1, "void", "call"),
  current_account: host(1, "void", "view"),
  method: host(1, "i32", "view"),
  arguments: host(1, "i32", "view"),
  amount: host(0, "i64", "call"),
  is_internal_call: host(0, "i32", "view"),
  transaction_hash: host(1, "void", "call"),
  call: host(3, "i32", "view"),
  return_value: host(2, "void", "view"),
  transfer: host(1, "void", "call"),
  defer_create_deposit: host(2, "void", "call"),
  defer_set_deposit_settings: host(2, "void", "call"),
  defer_topup_deposit: host(2, "void", "call"),
  defer_withdraw_deposit: host(2, "void", "call"),
  defer_stake_deposit: host(2, "void", "call"),
  defer_unstake_deposit: host(2, "void", "call"),
  _log: host(2, "void", "view"),
  sha256: host(3, "void", "view"),
  keccak256: host(3, "void", "view"),
  ripemd: host(3, "void", "view"),
  verify_ed25519_signature: host(4, "i32", "view"),
} as const satisfies Record<string, HostImport>;

export type HostName = keyof typeof HOST_IMPORTS;

export function isHostName(name: string): name is HostName {
  return Object.hasOwn(HOST_IMPORTS, name);
}
