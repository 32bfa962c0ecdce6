// The controls of a development node, as they go over HTTP. No other node has them.
import type { ValidatorChanges } from "../execution/epoch.js";
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import { type ReceiptV2, receiptV2Codec } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";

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
  validatorChanges?: ValidatorChanges;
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
  validatorChanges: c.option(
    c.struct<ValidatorChanges>({
      updated: c.array(c.struct({ operator: c.address, power: c.u64 })),
      removed: c.array(c.address),
    }),
  ),
});

/** What the codec would let through, or refuse in less helpful words. */
export function checkControl(control: Control): void {
  if (control.kind === "Mine") {
    const { count } = control;
    if (Number.isInteger(count) && count >= 1 && count <= MAX_MINED_BLOCKS) return;
    throw new PchainError(
      `Expected 1 to ${MAX_MINED_BLOCKS} blocks to mine at once, got ${quote(count)}.`,
    );
  }
  if (control.kind === "SetTime") {
    const { time } = control;
    if (Number.isInteger(time) && time >= 0 && time < 2 ** 32) return;
    throw new PchainError(
      `Expected a time in whole seconds since 1970, from 0 to ${2 ** 32 - 1}, got ${quote(time)}.`,
    );
  }
  if (control.kind === "Revert" && typeof control.id !== "string") {
    throw new PchainError("Expected a snapshot of this node, or its id.");
  }
}
