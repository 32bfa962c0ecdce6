// The parts of a header that follow from the rest of the block.
import { certificateCodec, receiptCodecs, summaryCodecs } from "./block.js";
import type { Block, BlockHeader, BlockReceipt } from "./block.js";
import { bloomOf } from "./bloom.js";
import { concatBytes, fromBase64url, toBase64url } from "./bytes.js";
import { serialize, u64 } from "./codec.js";
import { type Hash, hashOf, sha256, ZERO_HASH } from "./hash.js";
import { type Protocol, type Transaction, transactionCodec } from "./transaction.js";

export type UnsealedHeader = Omit<
  BlockHeader,
  "hash" | "dataHash" | "transactionsHash" | "receiptsHash" | "logsBloom"
>;

/** As the rs_merkle crate builds it: a node without a sibling moves up unchanged. */
function merkleRoot(leaves: Uint8Array[]): Hash {
  if (leaves.length <= 1) return leaves[0] ? toBase64url(leaves[0]) : ZERO_HASH;
  const parents = Array.from({ length: Math.ceil(leaves.length / 2) }, (_, index) => {
    const pair = leaves.slice(2 * index, 2 * index + 2);
    return pair.length === 2 ? sha256(concatBytes(pair)) : pair[0]!;
  });
  return merkleRoot(parents);
}

function logsBloom(receipts: BlockReceipt[]): Uint8Array {
  const logs = receipts.flatMap((it) => it.outcomes).flatMap((it) => it.logs);
  return bloomOf(logs.map(({ topic }) => topic));
}

/** Completes a block with its roots, bloom and hashes. */
export function sealBlock(
  protocol: Protocol,
  header: UnsealedHeader,
  transactions: Transaction[],
  receipts: BlockReceipt[],
): Block {
  const leafOf = (transaction: Transaction): Uint8Array =>
    protocol === "v1"
      ? sha256(serialize(transactionCodec, transaction))
      : fromBase64url(transaction.hash);
  const summary = {
    ...header,
    transactionsHash: merkleRoot(transactions.map(leafOf)),
    receiptsHash: merkleRoot(receipts.map((it) => sha256(serialize(receiptCodecs[protocol], it)))),
    logsBloom: logsBloom(receipts),
  };
  const dataHash = hashOf(serialize(summaryCodecs[protocol], summary));
  const place = [serialize(u64, header.height), serialize(certificateCodec, header.justify)];
  const hash = hashOf(concatBytes([...place, fromBase64url(dataHash)]));
  return { header: { ...summary, dataHash, hash }, transactions, receipts };
}
