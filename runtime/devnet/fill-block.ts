// Which of the waiting transactions go into a block.
import type { BlockBuilder } from "../chain/block-builder.js";
import { ForkError } from "../chain/fork.js";
import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import { InvalidTransactionError, LimitError, UndefinedOutcomeError } from "../protocol/errors.js";
import type { PchainError } from "../protocol/errors.js";
import type { Transaction } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";
import type { Mempool, Pending } from "./mempool.js";

/** A transaction that was accepted but that no block can hold. */
export interface Dropped {
  transaction: Transaction;
  error: PchainError;
}

/** Those whose nonce is their signer's next. */
export function readyTransactions(mempool: Mempool, state: WorldState): Pending[] {
  return mempool.all().filter(({ signer, nonce }) => nonce === state.nonce(signer));
}

export function overBlockLimit(): InvalidTransactionError {
  return new InvalidTransactionError(
    "gasLimit",
    `The transaction uses more than the ${BLOCK_GAS_LIMIT} gas that a block may.`,
  );
}

/**
 * Errors of the store are not among them: those must stop the block, not cost a transaction. One
 * that needs what a fork cannot fetch is, or it would hold up all the others.
 */
export function isFaultOfTransaction(error: unknown): error is PchainError {
  return [InvalidTransactionError, LimitError, UndefinedOutcomeError, ForkError].some(
    (kind) => error instanceof kind,
  );
}

/** Takes the highest priority fee first, and the earliest among equals, until one does not fit. */
export function fillBlock(
  block: BlockBuilder,
  mempool: Mempool,
  options: ExecutionOptions,
  maxTransactions = Infinity,
): Dropped[] {
  const dropped: Dropped[] = [];
  const arrival = new Map(mempool.all().map((pending, index) => [pending, index]));
  const isPriced = (pending: Pending): boolean => pending.maxBaseFeePerGas >= block.baseFeePerGas;
  const queue = readyTransactions(mempool, block.state).filter(isPriced);
  while (queue.length > 0 && block.transactions.length < maxTransactions) {
    queue.sort(
      (a, b) =>
        Number(b.priorityFeePerGas - a.priorityFeePerGas) || arrival.get(a)! - arrival.get(b)!,
    );
    const pending = queue.shift()!;
    const transaction = mempool.read(pending);
    try {
      if (!block.add(transaction, options, BLOCK_GAS_LIMIT)) {
        if (block.transactions.length > 0) break;
        throw overBlockLimit();
      }
      const successor = mempool.find(pending.signer, pending.nonce + 1n);
      if (successor && isPriced(successor)) queue.push(successor);
    } catch (error) {
      if (!isFaultOfTransaction(error)) throw error;
      dropped.push({ transaction, error });
    }
    mempool.remove(pending);
  }
  return dropped;
}
