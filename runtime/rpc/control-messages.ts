// The controls of a development node, as they go over HTTP. No other node has them.
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import { type ReceiptV2, receiptV2Codec } from "../protocol/receipt.js";

export const CONTROL_PATH = "/control";

/** More than a day's epoch. Each block is hashed and signed, and the node does nothing meanwhile. */
export const MAX_MINED_BLOCKS = 10_000;

export type Control =
  | { kind: "SetTime"; time: number; running: boolean }
  | { kind: "SetBalance"; address: Address; balance: bigint }
  | { kind: "SetStorage"; address: Address; key: Uint8Array; value: Uint8Array }
  | { kind: "SetCode"; address: Address; code: Uint8Array }
  | { kind: "Mine"; count: number }
  | { kind: "NextEpoch" }
  | { kind: "Snapshot" }
  | { kind: "Revert"; id: string };

export interface ControlReply {
  /** The latest block's, afterwards. */
  height: bigint;
  /** The next block's timestamp. */
  time: number;
  /** Of a new snapshot. */
  id?: string;
  /** Of an epoch's end. */
  receipt?: ReceiptV2;
}

/** A moment of a node's chain, which `revert` can return to any number of times. */
export interface NodeSnapshot {
  readonly height: bigint;
  /** It serves other clients and the command too. */
  readonly id: string;
}

export const controlCodec = c.union<Control>("a control", {
  SetTime: c.struct({ time: c.u32, running: c.bool }),
  SetBalance: c.struct({ address: c.address, balance: c.u64 }),
  SetStorage: c.struct({ address: c.address, key: c.bytes, value: c.bytes }),
  SetCode: c.struct({ address: c.address, code: c.bytes }),
  Mine: c.struct({ count: c.u32 }),
  NextEpoch: c.struct({}),
  Snapshot: c.struct({}),
  Revert: c.struct({ id: c.string }),
});

export const controlReplyCodec = c.struct<ControlReply>({
  height: c.u64,
  time: c.u32,
  id: c.option(c.string),
  receipt: c.option(receiptV2Codec),
});
