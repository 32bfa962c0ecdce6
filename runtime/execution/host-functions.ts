// What each import of a contract does. Pointers and lengths arrive unsigned.
import { ripemd160 } from "#platform/ripemd";
import { keccak256 } from "../platform/keccak.js";
import { type Address, addressToBytes } from "../protocol/address.js";
import { toBase64url, toUtf8 } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import {
  argumentsCodec,
  commandCodec,
  type CommandKind,
  type CommandOf,
} from "../protocol/command.js";
import { verifySignature } from "../protocol/ed25519.js";
import { DecodeError } from "../protocol/errors.js";
import { sha256 } from "../protocol/hash.js";
import { logCodec } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";
import { NETWORK_ADDRESS } from "../state/network-account.js";
import type { HostName } from "../wasm/host-imports.js";
import { describeTrap, type HostResult, OutOfGas, Trap } from "../wasm/instance.js";
import type { Budget } from "../wasm/limits.js";
import type { Context } from "./context.js";
import { rememberEmitter } from "./emitters.js";
import { blockGas, hashGas, logGas, signatureGas } from "./gas.js";
import type { ContractCall, GasCategory } from "./observer.js";

/** The run of a contract, as the functions that it imports see it. */
export interface HostFrame {
  readonly context: Context;
  readonly call: ContractCall;
  /** As deployed, even while a substitute runs. */
  readonly code: Uint8Array;
  readonly budget: Budget;
  readonly gasLeft: number;
  /** A copy of some of the contract's memory. */
  read(pointer: number, length: number): Uint8Array;
  /** Puts `bytes` where the contract's `alloc` says, and that address at `resultPointer`. */
  write(bytes: Uint8Array, resultPointer: number): number;
  /** Has the contract at `call.target` run as an inner call. Returns its trap, if it had one. */
  runInner(call: ContractCall, code: Uint8Array): Error | undefined;
}

type HostFunction = (frame: HostFrame, a: number, b: number, c: number, d: number) => HostResult;

const transferCodec = c.struct({ recipient: c.address, amount: c.u64 });

function parse<T>(codec: c.Codec<T>, bytes: Uint8Array, what: string): T {
  try {
    return c.deserialize(codec, bytes);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new Trap(`The contract passed a malformed ${what}. ${error.message}`);
  }
}

function parseCommand<K extends CommandKind>(kind: K, bytes: Uint8Array): CommandOf<K> {
  const command = parse(commandCodec, bytes, "command");
  if (command.kind === kind) return command as CommandOf<K>;
  throw new Trap(`The contract passed a ${command.kind} command where a ${kind} belongs.`);
}

/** Nothing enters a receipt unpaid. V1 also refuses what would use the very last unit of gas. */
function chargeForReceipt(frame: HostFrame, category: GasCategory, cost: number): void {
  const isAffordable =
    frame.context.protocol === "v1" ? cost < frame.gasLeft : cost <= frame.gasLeft;
  frame.context.gas.charge(category, cost);
  if (!isAffordable) throw new OutOfGas();
}

function get(frame: HostFrame, address: Address, key: Uint8Array, result: number): bigint {
  const value = frame.context.ledger.storage(address, key);
  return value ? BigInt(frame.write(value, result)) : -1n;
}

function defer(kind: CommandKind): HostFunction {
  return (frame, pointer, length) => {
    const command = parseCommand(kind, frame.read(pointer, length));
    frame.budget.claimOutput(length);
    frame.context.deferred.push({ actor: frame.call.target, command });
  };
}

function hash(digest: (data: Uint8Array) => Uint8Array): HostFunction {
  return (frame, pointer, length, result) => {
    const data = frame.read(pointer, length);
    frame.context.gas.spend("crypto", hashGas(length));
    // `alloc` is bound to fail now, so a huge input need not be hashed first.
    if (frame.gasLeft === 0) throw new OutOfGas();
    frame.write(digest(data), result);
  };
}

function call(frame: HostFrame, pointer: number, length: number, result: number): number {
  const { context } = frame;
  const {
    target,
    method,
    arguments: args,
    amount,
  } = parseCommand("Call", frame.read(pointer, length));
  const caller = frame.call.target;
  if (amount !== undefined) {
    if (context.isView) throw new Trap("A view call may not send an amount.");
    context.ledger.transfer(caller, target, amount);
  }
  const code = context.ledger.code(target);
  if (!code) throw new Trap(`The contract called ${target}, where there is no contract.`);
  const depth = frame.call.depth + 1;
  const trap = frame.runInner({ caller, target, method, arguments: args, amount, depth }, code);
  if (trap instanceof InnerFailure) throw trap;
  if (trap) {
    throw new InnerFailure(
      `The inner call of ${quote(method)} on ${target} failed. ${describeTrap(trap)}`,
    );
  }
  // There is one place for return values: a callee that sets none hands back its caller's own.
  const { returnValue } = context;
  context.returnValue = undefined;
  return returnValue ? frame.write(returnValue, result) : 0;
}

/** Passes through every caller unchanged, so the message names the call that really failed. */
class InnerFailure extends Trap {}

export const HOST_FUNCTIONS: Record<HostName, HostFunction> = {
  set(frame, keyPointer, keyLength, valuePointer, valueLength) {
    const key = frame.read(keyPointer, keyLength);
    const value = frame.read(valuePointer, valueLength);
    frame.context.ledger.setStorage(frame.call.target, key, value);
    // A write that there was no gas for is about to be undone.
    if (frame.gasLeft > 0) frame.budget.claimOutput(keyLength + valueLength);
  },
  get: (frame, key, length, result) =>
    get(frame, frame.call.target, frame.read(key, length), result),
  get_network_storage: (frame, key, length, result) =>
    get(frame, NETWORK_ADDRESS, frame.read(key, length), result),
  balance: ({ context, call }) => context.ledger.balance(call.target),

  block_height: ({ context }) => context.origin!.block.height,
  block_timestamp: ({ context }) => context.origin!.block.timestamp,
  prev_block_hash: (frame, result) =>
    frame.write(addressToBytes(frame.context.origin!.block.previousHash), result),

  calling_account: (frame, result) => frame.write(addressToBytes(frame.call.caller), result),
  current_account: (frame, result) => frame.write(addressToBytes(frame.call.target), result),
  method: (frame, result) => frame.write(toUtf8(frame.call.method), result),
  arguments: (frame, result) =>
    frame.call.arguments
      ? frame.write(c.serialize(argumentsCodec, frame.call.arguments), result)
      : 0,
  amount: ({ call }) => call.amount ?? 0n,
  is_internal_call: ({ call }) => Number(call.depth > 0),
  transaction_hash: (frame, result) =>
    frame.write(addressToBytes(frame.context.origin!.hash), result),

  call,
  return_value(frame, pointer, length) {
    const value = frame.read(pointer, length);
    chargeForReceipt(frame, "return", blockGas(length));
    // To V1 an empty value is none; V2 hands it to the caller, whose `alloc` then runs.
    frame.context.returnValue = length > 0 || frame.context.protocol === "v2" ? value : undefined;
  },
  transfer(frame, pointer) {
    const { recipient, amount } = c.deserialize(transferCodec, frame.read(pointer, 32 + 8));
    frame.context.ledger.transfer(frame.call.target, recipient, amount);
  },

  defer_create_deposit: defer("CreateDeposit"),
  defer_set_deposit_settings: defer("SetDepositSettings"),
  defer_topup_deposit: defer("TopUpDeposit"),
  defer_withdraw_deposit: defer("WithdrawDeposit"),
  defer_stake_deposit: defer("StakeDeposit"),
  defer_unstake_deposit: defer("UnstakeDeposit"),

  _log(frame, pointer, length) {
    const log = parse(logCodec, frame.read(pointer, length), "log");
    chargeForReceipt(frame, "log", logGas(log.topic.length, log.value.length));
    frame.budget.claimOutput(length);
    frame.context.logs.push(log);
    rememberEmitter(log, { address: frame.call.target, code: frame.code });
    frame.context.observer?.log?.(frame.call.target, log);
  },

  sha256: hash(sha256),
  keccak256: hash(keccak256),
  ripemd: hash(ripemd160),
  verify_ed25519_signature(frame, messagePointer, length, signaturePointer, signerPointer) {
    const message = frame.read(messagePointer, length);
    const signature = frame.read(signaturePointer, 64);
    const signer = toBase64url(frame.read(signerPointer, 32));
    frame.context.gas.spend("crypto", signatureGas(length));
    const isValid = verifySignature(signer, message, signature);
    if (isValid === undefined) throw new Trap(`${signer} is not an Ed25519 public key.`);
    // V1's library refuses to parse a signature whose last three bits are not clear.
    if (frame.context.protocol === "v1" && signature[63]! >= 0x20) {
      throw new Trap("The contract passed bytes that are not an Ed25519 signature.");
    }
    return Number(isValid);
  },
};

/** Whether the network serves this host call without its gas meter. */
export function isFreeOfGas(name: HostName, { arguments: args }: ContractCall): boolean {
  if (name === "arguments") return args === undefined;
  return ["block_height", "block_timestamp", "amount", "is_internal_call"].includes(name);
}
