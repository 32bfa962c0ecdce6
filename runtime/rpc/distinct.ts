// A transaction's hash is that of its signature, and a signer or a wallet gives the same body the
// same signature. On a node that lags, two equal payments get one nonce, and one's receipt would
// pass for the other's. So their bodies are made to differ, in fields that cost nothing.
import { toUtf8 } from "../protocol/bytes.js";
import { type Hash, hashOf } from "../protocol/hash.js";
import type { TransactionBody } from "../protocol/transaction.js";
import { min } from "../protocol/u64.js";

/** A wallet shows the limit, and wants a balance that could pay for it. */
const MAX_EXTRA_GAS = 65_535n;
const MAX_REMEMBERED = 4096;

/** What this process has had signed lately. Among these nothing is left to chance. */
const handedOut = new Set<Hash>();

function randomUpTo(most: bigint): bigint {
  return BigInt(Math.floor(Math.random() * Number(most + 1n)));
}

/** Notes a fact about this process. False if it was noted before. */
export function isFirstTime(...fact: (string | bigint)[]): boolean {
  const key = hashOf(toUtf8(fact.join()));
  if (handedOut.has(key)) return false;
  if (handedOut.size === MAX_REMEMBERED) handedOut.delete(handedOut.values().next().value!);
  handedOut.add(key);
  return true;
}

/** @param spareGas How far the gas limit may be raised. */
export function makeDistinct(body: TransactionBody, spareGas: bigint): TransactionBody {
  const gasLimit = body.gasLimit + randomUpTo(min(spareGas, MAX_EXTRA_GAS));
  let maxBaseFeePerGas = body.maxBaseFeePerGas + randomUpTo(body.maxBaseFeePerGas / 2n);
  while (!isFirstTime(body.signer, body.nonce, gasLimit, maxBaseFeePerGas)) maxBaseFeePerGas++;
  return { ...body, gasLimit, maxBaseFeePerGas };
}
