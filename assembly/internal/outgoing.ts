// Commands that a contract sends to the host: calls, and staking commands.
import { Address } from "../address";
import {
  beginOutput,
  endOutput,
  outputSize,
  patchSize,
  putByte,
  putU32,
  putWithSize,
} from "../borsh/output";
import { write } from "../borsh/write";
import * as env from "../env";
import { refreshSlots } from "../fields/refresh";
import { saveSlots } from "../fields/slot";
import { Blob, OUT, reply } from "./blob";
import { blobOf } from "./bytes-like";
import { sizeOf } from "./heap";
import { requireBorsh } from "./intrinsics";

/** The variant bytes of the protocol's `Command`. */
export const enum Command {
  Call = 2,
  CreateDeposit = 6,
  SetDepositSettings,
  TopUpDeposit,
  WithdrawDeposit,
  StakeDeposit,
  UnstakeDeposit,
}

/** Every command that a contract can send starts with an address. */
export function beginCommand(command: Command, address: Address): void {
  beginOutput();
  putByte(command);
  write<Address>(address);
}

export function beginCall(target: Address, method: Utf8Text, argumentCount: i32): void {
  beginCommand(Command.Call, target);
  putWithSize(blobOf(method));
  putByte(i32(argumentCount > 0));
  if (argumentCount) putU32(argumentCount);
}

export function putArgument<T>(value: T): void {
  requireBorsh<T>();
  putU32(0);
  const start = outputSize();
  write<T>(value);
  patchSize(start);
}

export function sendCall(amount: u64): Blob {
  // Some(0) would pay for a whole transfer, and fail in a view.
  putByte(i32(amount != 0));
  if (amount) write<u64>(amount);
  const command = endOutput();
  // The callee may call back in: it must see what was written, and may change what was read.
  saveSlots();
  env.call(command, sizeOf(command), OUT);
  const returned = reply();
  refreshSlots();
  return returned;
}
