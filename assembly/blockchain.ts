import * as env from "./env";
import { asBytes, OUT, reply } from "./internal/blob";

export namespace blockchain {
  /** The height of the block that holds this transaction. Not available in a view. */
  export function blockNumber(): u64 {
    return env.block_height();
  }

  /** The block's time, in seconds since 1970. Not available in a view. */
  export function timestamp(): u32 {
    return env.block_timestamp();
  }

  /** 32 bytes. Not available in a view. */
  export function prevBlockHash(): Uint8Array {
    env.prev_block_hash(OUT);
    return asBytes(reply());
  }

  /** This contract's balance, in Grays. */
  export function balance(): u64 {
    return env.balance();
  }
}
