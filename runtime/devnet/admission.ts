// What a node checks before it accepts a transaction.
import type { BlockBuilder } from "../chain/block-builder.js";
import { MIN_BASE_FEE } from "../chain/genesis.js";
import { checkInclusion, preCharge } from "../execution/fees.js";
import { inclusionGas } from "../execution/gas.js";
import { InvalidTransactionError, PchainError } from "../protocol/errors.js";
import { ZERO_HASH } from "../protocol/hash.js";
import { type Transaction, transactionSize } from "../protocol/transaction.js";
import { min } from "../protocol/u64.js";
import { RIVAL_IS_WAITING } from "../rpc/messages.js";
import { MAX_NONCE_GAP, type Mempool } from "./mempool.js";

export class MempoolFullError extends PchainError {}

/** The transaction's nonce is spent, as opposed to being unacceptable in another way. */
export class UsedNonceError extends InvalidTransactionError {}

function checkNonce(transaction: Transaction, next: bigint, mempool: Mempool): void {
  const { signer, nonce, priorityFeePerGas } = transaction;
  const fact = `The transaction's nonce is ${nonce}, but the next nonce of ${signer} is ${next}.`;
  if (nonce < next) throw new UsedNonceError("nonce", fact);
  if (nonce > next + MAX_NONCE_GAP) {
    throw new InvalidTransactionError("nonce", `${fact} It may be at most ${MAX_NONCE_GAP} ahead.`);
  }
  const rival = mempool.find(signer, nonce);
  if (rival && rival.priorityFeePerGas >= priorityFeePerGas) {
    throw new InvalidTransactionError(
      "nonce",
      `A transaction of ${signer} with nonce ${nonce} ${RIVAL_IS_WAITING}, offer a priority fee above ${rival.priorityFeePerGas}.`,
    );
  }
}

/** Puts a transaction in the mempool, or throws why not. `block` is a scratch copy of the next. */
export function admit(transaction: Transaction, block: BlockBuilder, mempool: Mempool): void {
  const { signer, nonce, commands, gasLimit, maxBaseFeePerGas } = transaction;
  const { state } = block;
  const next = state.nonce(signer);
  checkNonce(transaction, next, mempool);
  if (commands.some(({ kind }) => kind === "NextEpoch")) {
    throw new InvalidTransactionError("nextEpoch", "Only a block's proposer may send NextEpoch.");
  }
  if (maxBaseFeePerGas < MIN_BASE_FEE) {
    throw new InvalidTransactionError(
      "baseFee",
      `The max base fee per gas is ${maxBaseFeePerGas}, but no block's is below ${MIN_BASE_FEE}.`,
    );
  }
  checkInclusion(gasLimit, inclusionGas(state.protocol, transactionSize(transaction), commands));
  // One that waits for the fee to fall will not pay today's.
  const baseFeePerGas = min(block.baseFeePerGas, maxBaseFeePerGas);
  preCharge(state, transaction, { ...block, previousHash: ZERO_HASH, baseFeePerGas });
  if (!mempool.add(transaction, nonce === next)) {
    throw new MempoolFullError("The mempool is full. Send the transaction again after a block.");
  }
}
