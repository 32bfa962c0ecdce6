// How a node answers each RPC.
import type { Block, BlockReceipt } from "../protocol/block.js";
import { InvalidTransactionError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type * as m from "../rpc/messages.js";
import { MempoolFullError, UsedNonceError } from "./admission.js";
import type { DevelopmentNode } from "./development-node.js";
import { isFaultOfTransaction } from "./fill-block.js";
import { type Handlers, stateHandlers } from "./state-handlers.js";

function submitError(error: unknown, route: Protocol): m.SubmitError {
  if (error instanceof MempoolFullError) return route === "v1" ? "MempoolFull" : "MempoolIsFull";
  if (!isFaultOfTransaction(error)) throw error;
  const reason = error instanceof InvalidTransactionError ? error.reason : undefined;
  if (route === "v1") return reason === "nonce" ? "UnacceptableNonce" : "Other";
  if (error instanceof UsedNonceError) return "NonceLTCommitted";
  return reason === "baseFee" ? "BaseFeePerGasTooLow" : "Other";
}

/** A V1 route has no way to carry what a V2 chain holds. */
function carry<T>(node: DevelopmentNode, route: Protocol, value?: T): m.Versioned<T> | undefined {
  const { protocol } = node;
  return value && (route === "v2" || protocol === "v1") ? { protocol, value } : undefined;
}

function findBlock(node: DevelopmentNode, hash: Hash): Block | undefined {
  const height = node.history.heightOf(hash);
  return height === undefined ? undefined : node.history.block(height);
}

interface Found extends m.Place {
  transaction?: Transaction;
  receipt?: BlockReceipt;
  reason?: string;
}

function findTransaction(node: DevelopmentNode, hash: Hash): Found {
  const placement = node.history.placementOf(hash);
  if (!placement) return {};
  const { height, position, error: reason } = placement;
  const { header, transactions, receipts } = node.history.block(height)!;
  const [transaction, receipt] = [transactions[position], receipts[position]];
  return { transaction, receipt, blockHash: header.hash, position, reason };
}

const handlers: Handlers<m.RpcName> = {
  ...stateHandlers,

  submit_transaction(node, { transaction: { protocol, value } }, route) {
    if (protocol !== node.protocol) {
      const error = protocol === "v1" && route === "v2" ? "TransactionVersionTooOld" : "Other";
      const [given, own] = [protocol, node.protocol].map((name) => name.toUpperCase());
      return { error, reason: `The transaction is ${given}, but the chain runs ${own}.` };
    }
    try {
      node.submit(value);
      return {};
    } catch (error) {
      return { error: submitError(error, route), reason: (error as Error).message };
    }
  },

  transaction(node, { transactionHash, includeReceipt }, route) {
    const found = findTransaction(node, transactionHash);
    const transaction = carry(node, route, found.transaction);
    const receipt = includeReceipt ? carry(node, route, found.receipt) : undefined;
    return transaction ? { ...found, transaction, receipt } : {};
  },

  transaction_position(node, { transactionHash }) {
    const { blockHash, position } = findTransaction(node, transactionHash);
    return blockHash ? { transactionHash, blockHash, position } : {};
  },

  receipt(node, { transactionHash }, route) {
    const found = findTransaction(node, transactionHash);
    const receipt = carry(node, route, found.receipt);
    return receipt ? { ...found, transactionHash, receipt } : { transactionHash };
  },

  block: (node, { blockHash }, route) => ({
    block: carry(node, route, findBlock(node, blockHash)),
  }),

  block_header: (node, { blockHash }, route) => ({
    header: carry(node, route, findBlock(node, blockHash)?.header),
  }),

  block_height_by_hash: (node, { blockHash }) => ({
    blockHash,
    height: node.history.heightOf(blockHash),
  }),

  block_hash_by_height: (node, { height }) => ({
    height,
    blockHash: node.history.block(height)?.header.hash,
  }),

  highest_committed_block: (node, _request, _route, { hash }) => ({
    blockHash: hash,
    hints: node.hints(),
  }),
};

export function answer<Name extends m.RpcName>(
  node: DevelopmentNode,
  name: Name,
  request: m.Requests[Name],
  route: Protocol,
): m.Reply<Name> {
  // Another process may have added blocks since the last request.
  const latest = node.latest();
  return handlers[name](node, request, route, latest);
}

/** A node of this process, asked as if it were any other. */
export function directRpc(node: DevelopmentNode): m.Rpc {
  return async (name, request, route = node.protocol) => answer(node, name, request, route);
}
