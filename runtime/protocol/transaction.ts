import { type Address, addressToBytes } from "./address.js";
import { encode } from "./borsh.js";
import * as c from "./codec.js";
import { type Command, commandCodec } from "./command.js";
import type { Signer } from "./ed25519.js";
import { type Hash, hashOf } from "./hash.js";

/** "v1" is ParallelChain protocol 0.4, and "v2" is 0.5. */
export type Protocol = "v1" | "v2";

/** What the signer agrees to. Fees are in grays. */
export interface TransactionBody {
  signer: Address;
  nonce: bigint;
  commands: Command[];
  gasLimit: bigint;
  maxBaseFeePerGas: bigint;
  priorityFeePerGas: bigint;
}

/** V1 and V2 transactions have the same bytes. They differ in what the signature covers. */
export interface Transaction extends TransactionBody {
  signature: Uint8Array;
  /** The SHA-256 of the signature. */
  hash: Hash;
}

/** The signature and the hash. */
const SEAL_BYTES = 64 + 32;

const bodyFields = {
  signer: c.address,
  nonce: c.u64,
  commands: c.array(commandCodec),
  gasLimit: c.u64,
  maxBaseFeePerGas: c.u64,
  priorityFeePerGas: c.u64,
};
const bodyCodec = c.struct<TransactionBody>(bodyFields);

export const transactionCodec = c.struct<Transaction>({
  ...bodyFields,
  signature: c.fixedBytes(64),
  hash: c.address,
});

/** The bytes of the signed transaction. Throws a PchainError that names any malformed field. */
export function transactionSize(body: TransactionBody): number {
  return c.sizeOf(bodyCodec, body) + SEAL_BYTES;
}

/** V1 signs the transaction with its signature and hash zeroed; V2 signs the byte 2 and the body. */
export function signedMessage(body: TransactionBody, protocol: Protocol): Uint8Array {
  return encode((writer) => {
    if (protocol === "v2") writer.u8(2);
    bodyCodec.write(writer, body);
    if (protocol === "v1") writer.fixedBytes(new Uint8Array(SEAL_BYTES));
  });
}

export function withSignature(body: TransactionBody, signature: Uint8Array): Transaction {
  const { signer, nonce, commands, gasLimit, maxBaseFeePerGas, priorityFeePerGas } = body;
  const hash = hashOf(signature);
  return {
    signer,
    nonce,
    commands,
    gasLimit,
    maxBaseFeePerGas,
    priorityFeePerGas,
    signature,
    hash,
  };
}

export function signTransaction(
  fields: Omit<TransactionBody, "signer">,
  signer: Signer,
  protocol: Protocol,
): Transaction {
  const body = { ...fields, signer: signer.address };
  return withSignature(body, signer.sign(signedMessage(body, protocol)));
}

/** Its hash is no other transaction's, not even that of one with the same body. */
export function signUniquely(
  body: TransactionBody,
  signer: Signer,
  protocol: Protocol,
): Transaction {
  return withSignature(body, signer.signUniquely(signedMessage(body, protocol)));
}

/**
 * A transaction for a chain in this process, which asks for no signature. The signer and nonce
 * stand in for one, so that the size is a signed transaction's and the hash is unique in a chain.
 */
export function unsignedTransaction(body: TransactionBody): Transaction {
  const signature = new Uint8Array(64);
  signature.set(addressToBytes(body.signer));
  signature.set(c.serialize(c.u64, body.nonce), 32);
  return withSignature(body, signature);
}

/** Where a Deploy command puts its contract. Only V2 looks at the command's place in the list. */
export function contractAddress(
  protocol: Protocol,
  signer: Address,
  nonce: bigint,
  commandIndex = 0,
): Address {
  return hashOf(
    encode((writer) => {
      c.address.write(writer, signer);
      writer.u64(nonce);
      if (protocol === "v2") writer.u32(commandIndex);
    }),
  );
}
