// The parts of a header that follow from the rest of the block.
import { addressToBytes } from "./address.js";
import { certificateCodec, receiptCodecs, summaryCodecs } from "./block.js";
import type { Block, BlockHeader, BlockReceipt } from "./block.js";
import { bloomOf } from "./bloom.js";
import { BorshWriter } from "./borsh.js";
import { concatBytes } from "./bytes.js";
import * as c from "./codec.js";
import { type Hash, hashOf, ZERO_HASH } from "./hash.js";
import { type Protocol, type Transaction, transactionCodec } from "./transaction.js";

export type UnsealedHeader = Omit<
  BlockHeader,
  "hash" | "dataHash" | "transactionsHash" | "receiptsHash" | "logsBloom"
>;

/** What a block's hash is the hash of. */
const placeCodec = c.struct<Pick<BlockHeader, "height" | "justify" | "dataHash">>({
  height: c.u64,
  justify: certificateCodec,
  dataHash: c.address,
});

const writer = new BorshWriter();
const EMPTY_BLOOM = bloomOf([]);

function hashEncoded<T>(codec: c.Codec<T>, value: T): Hash {
  // A value that was refused halfway may have left bytes behind.
  writer.drain();
  codec.write(writer, value);
  return hashOf(writer.drain());
}

/** As the rs_merkle crate builds it: a node without a sibling moves up unchanged. */
function merkleRoot(leaves: Hash[]): Hash {
  if (leaves.length <= 1) return leaves[0] ?? ZERO_HASH;
  const parents = Array.from({ length: Math.ceil(leaves.length / 2) }, (_, index) => {
    const pair = leaves.slice(2 * index, 2 * index + 2);
    return pair.length === 2 ? hashOf(concatBytes(pair.map(addressToBytes))) : pair[0]!;
  });
  return merkleRoot(parents);
}

function logsBloom(receipts: BlockReceipt[]): Uint8Array {
  if (!receipts.some((it) => it.outcomes.some(({ logs }) => logs.length > 0))) return EMPTY_BLOOM;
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
  const leafOf = (transaction: Transaction): Hash =>
    protocol === "v1" ? hashEncoded(transactionCodec, transaction) : transaction.hash;
  const { height, justify, chainId, proposer, timestamp, baseFeePerGas, gasUsed } = header;
  // Spreading the header into a larger object would take as long as hashing it.
  const sealed: BlockHeader = {
    height,
    timestamp,
    baseFeePerGas,
    gasUsed,
    chainId,
    proposer,
    justify,
    stateHash: header.stateHash,
    transactionsHash: merkleRoot(transactions.map(leafOf)),
    receiptsHash: merkleRoot(receipts.map((it) => hashEncoded(receiptCodecs[protocol], it))),
    logsBloom: logsBloom(receipts),
    dataHash: ZERO_HASH,
    hash: ZERO_HASH,
  };
  sealed.dataHash = hashEncoded(summaryCodecs[protocol], sealed);
  sealed.hash = hashEncoded(placeCodec, sealed);
  return { header: sealed, transactions, receipts };
}
