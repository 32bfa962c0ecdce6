// The host's functions. AssemblyScript imports a file's declarations from the module of its name.
// An `out` parameter is where the host stores the address of the bytes that it hands back.

export declare function set(key: usize, keySize: usize, value: usize, valueSize: usize): void;
export declare function get(key: usize, keySize: usize, out: usize): i64;
export declare function get_network_storage(key: usize, keySize: usize, out: usize): i64;
export declare function balance(): u64;

export declare function block_height(): u64;
export declare function block_timestamp(): u32;
export declare function prev_block_hash(out: usize): void;

export declare function calling_account(out: usize): void;
export declare function current_account(out: usize): void;
export declare function method(out: usize): u32;
// The host's name for it cannot be imported under that name in TypeScript.
declare function arguments(out: usize): u32;
export { arguments as arguments_ };
export declare function amount(): u64;
export declare function is_internal_call(): i32;
export declare function transaction_hash(out: usize): void;

export declare function call(command: usize, size: usize, out: usize): u32;
export declare function return_value(value: usize, size: usize): void;
export declare function transfer(recipientAndAmount: usize): void;
export declare function _log(log: usize, size: usize): void;

export declare function defer_create_deposit(command: usize, size: usize): void;
export declare function defer_set_deposit_settings(command: usize, size: usize): void;
export declare function defer_topup_deposit(command: usize, size: usize): void;
export declare function defer_withdraw_deposit(command: usize, size: usize): void;
export declare function defer_stake_deposit(command: usize, size: usize): void;
export declare function defer_unstake_deposit(command: usize, size: usize): void;

export declare function sha256(input: usize, size: usize, out: usize): void;
export declare function keccak256(input: usize, size: usize, out: usize): void;
export declare function ripemd(input: usize, size: usize, out: usize): void;
export declare function verify_ed25519_signature(
  message: usize,
  size: usize,
  signature: usize,
  address: usize,
): i32;
