// The network's prices, other than those of instructions (wasm/opcodes.ts). They follow the Gas
// chapter of ParallelChain's specification, and pchain-runtime where the two differ.
import { type Command, returnsAmount } from "../protocol/command.js";
import type { Protocol } from "../protocol/transaction.js";

/** The most gas that a block may use, and so the most that a transaction can. */
export const BLOCK_GAS_LIMIT = 250_000_000n;

/** The priced length of the key of a balance, code or CBI version. */
export const ACCOUNT_KEY_BYTES = 33;
export const BALANCE_BYTES = 8;
export const CBI_VERSION_BYTES = 4;

/** What is added to a storage key's length before it is priced. */
export const STORAGE_KEY_OVERHEAD = { v1: 65, v2: 33 } as const;

const TRAVERSE_PER_KEY_BYTE = 20;
const REHASH_PER_KEY_BYTE = 130;
const READ_PER_BYTE = 50;
const WRITE_PER_BYTE = 2500;
const BLOCK_PER_BYTE = 30;
const HASH_PER_BYTE = 16;
const VERIFY_SIGNATURE = 1_400_000;

export function readGas(keyBytes: number, valueBytes: number): number {
  return keyBytes * TRAVERSE_PER_KEY_BYTE + valueBytes * READ_PER_BYTE;
}

/** Code is read at half price. */
export function readCodeGas(codeBytes: number): number {
  return readGas(ACCOUNT_KEY_BYTES, codeBytes) / 2;
}

/** Without the read of the old value. Half of what is freed is refunded, so this can be negative. */
export function writeGas(keyBytes: number, oldBytes: number, newBytes: number): number {
  const freedBytes = oldBytes > 0 && newBytes === 0 ? keyBytes + oldBytes : oldBytes;
  return keyBytes * REHASH_PER_KEY_BYTE + (newBytes - freedBytes / 2) * WRITE_PER_BYTE;
}

function wordGas(bytes: number): number {
  return 3 * Math.ceil(bytes / 8);
}

/** The host reading or writing a contract's memory. */
export function memoryGas(bytes: number): number {
  return Math.max(1, wordGas(bytes));
}

/** Bytes that end up in a block, such as a return value. */
export function blockGas(bytes: number): number {
  return bytes * BLOCK_PER_BYTE;
}

export function hashGas(bytes: number): number {
  return bytes * HASH_PER_BYTE;
}

export function signatureGas(messageBytes: number): number {
  return VERIFY_SIGNATURE + hashGas(messageBytes);
}

export function logGas(topicBytes: number, valueBytes: number): number {
  const bytes = topicBytes + valueBytes;
  return wordGas(bytes) + hashGas(topicBytes) + blockGas(bytes);
}

function emptyReceiptBytes(protocol: Protocol, commands: readonly Command[]): number {
  if (protocol === "v1") return 4 + 17 * commands.length;
  return commands.reduce(
    (sum, { kind }) => sum + (kind === "Call" || returnsAmount(kind) ? 17 : 9),
    13,
  );
}

/** What a transaction pays before its first command: its bytes, its receipt's and five accounts. */
export function inclusionGas(
  protocol: Protocol,
  transactionBytes: number,
  commands: readonly Command[],
): number {
  const account =
    readGas(ACCOUNT_KEY_BYTES, BALANCE_BYTES) + writeGas(ACCOUNT_KEY_BYTES, 0, BALANCE_BYTES);
  return blockGas(transactionBytes + emptyReceiptBytes(protocol, commands)) + 5 * account;
}

/** The gas of a Deploy command for code of this length. */
export function deployGas(codeLength: number): bigint {
  const reads = 2 * readGas(ACCOUNT_KEY_BYTES, 0) + readCodeGas(0);
  const writes =
    writeGas(ACCOUNT_KEY_BYTES, 0, codeLength) + writeGas(ACCOUNT_KEY_BYTES, 0, CBI_VERSION_BYTES);
  return BigInt(reads + writes);
}

/** What every Call command pays to load code of this length, before any of it runs. */
export function callBaseGas(codeLength: number): bigint {
  return BigInt(readGas(ACCOUNT_KEY_BYTES, CBI_VERSION_BYTES) + readCodeGas(codeLength));
}
