import { Address } from "./address";
import { beginOutput, endOutput } from "./borsh/output";
import { decode } from "./borsh/read";
import { write } from "./borsh/write";
import * as env from "./env";
import { asBytesOrNull, Blob } from "./internal/blob";
import { beginCall, sendCall } from "./internal/outgoing";

/** Sends Grays from the contract's balance. It runs no code, and fails the call if they are lacking. */
export function transfer(recipient: Address, amount: u64): void {
  beginOutput();
  write<Address>(recipient);
  write<u64>(amount);
  env.transfer(endOutput());
}

/**
 * Calls another contract and decodes what it returns. If that call fails, so does this one.
 * `@useContract` does the same with checked argument types.
 *
 * @param args The Borsh encoding of each argument.
 * @example const held = callContract<u64>(token, "balance_of", [serialize(owner)]);
 */
export function callContract<T>(
  target: Address,
  method: Utf8Text,
  args: Uint8Array[] | null = null,
  amount: u64 = 0,
): T {
  return decode<T>(send(target, method, args, amount));
}

/** Like {@link callContract}, but gives the returned bytes, or null if there are none. */
export function callUntyped(
  target: Address,
  method: Utf8Text,
  args: Uint8Array[] | null = null,
  amount: u64 = 0,
): Uint8Array | null {
  return asBytesOrNull(send(target, method, args, amount));
}

function send(target: Address, method: Utf8Text, args: Uint8Array[] | null, amount: u64): Blob {
  beginCall(target, method, args ? args.length : 0);
  if (args) for (let index = 0; index < args.length; index++) write<Uint8Array>(args[index]);
  return sendCall(amount);
}
