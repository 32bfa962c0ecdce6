import { Address } from "./address";
import { decode } from "./borsh/read";
import { decodeUtf8 } from "./borsh/text";
import * as env from "./env";
import { asBytes, cast, OUT, reply } from "./internal/blob";
import { sizeOf } from "./internal/heap";

/** The call that is running. */
export namespace transaction {
  /** The signer, or the calling contract in an internal call. Not available in a view. */
  export function callingAccount(): Address {
    env.calling_account(OUT);
    return cast<Address>(reply());
  }

  /** This contract's address. */
  export function currentAccount(): Address {
    env.current_account(OUT);
    return cast<Address>(reply());
  }

  /** The Grays sent with the call, which the balance includes already. Not available in a view. */
  export function amount(): u64 {
    return env.amount();
  }

  /** Whether another contract made the call. */
  export function isInternalCall(): bool {
    return env.is_internal_call() != 0;
  }

  /** 32 bytes. Not available in a view. */
  export function transactionHash(): Uint8Array {
    env.transaction_hash(OUT);
    return asBytes(reply());
  }

  /** The name that the method was called by. */
  export function method(): string {
    env.method(OUT);
    return decodeUtf8(reply());
  }

  /** The Borsh encoding of each argument. `arguments` is a reserved word. */
  export function rawArguments(): Uint8Array[] {
    env.arguments_(OUT);
    const list = reply();
    return sizeOf(list) ? decode<Uint8Array[]>(list) : [];
  }
}
