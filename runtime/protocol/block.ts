import type { Address } from "./address.js";
import * as c from "./codec.js";
import type { Hash } from "./hash.js";
import { type Outcome, receiptV1Codec, type ReceiptV2, receiptV2Codec } from "./receipt.js";
import { type Protocol, type Transaction, transactionCodec } from "./transaction.js";

export type Phase =
  | { kind: "Generic" }
  | { kind: "Prepare" }
  | { kind: "Precommit"; view: bigint }
  | { kind: "Commit"; view: bigint };

/** What validators sign to vote for a block. */
export interface Vote {
  chainId: bigint;
  view: bigint;
  block: Hash;
  phase: Phase;
}

/** The votes for a block, with a place for each validator's signature. */
export interface QuorumCertificate extends Vote {
  signatures: (Uint8Array | undefined)[];
}

/** The fields of a header that its `dataHash` covers. */
export interface BlockSummary {
  chainId: bigint;
  proposer: Address;
  /** Seconds since 1970. */
  timestamp: number;
  baseFeePerGas: bigint;
  gasUsed: bigint;
  transactionsHash: Hash;
  receiptsHash: Hash;
  stateHash: Hash;
  logsBloom: Uint8Array;
}

export interface BlockHeader extends BlockSummary {
  hash: Hash;
  height: bigint;
  /** Its `block` is the parent's hash. */
  justify: QuorumCertificate;
  dataHash: Hash;
}

/** A receipt as a block holds it. Only V2 has the totals. */
export interface BlockReceipt extends Partial<Omit<ReceiptV2, "outcomes">> {
  outcomes: Outcome[];
}

export interface Block {
  header: BlockHeader;
  transactions: Transaction[];
  receipts: BlockReceipt[];
}

export const BLOOM_BYTES = 256;

/** The codec of each protocol. */
export type ByProtocol<T> = Record<Protocol, c.Codec<T>>;

function byProtocol<T>(make: (protocol: Protocol) => c.Codec<T>): ByProtocol<T> {
  return { v1: make("v1"), v2: make("v2") };
}

const inView = c.struct({ view: c.u64 });

const voteFields = {
  chainId: c.u64,
  view: c.u64,
  block: c.address,
  phase: c.union<Phase>("a phase", {
    Generic: c.struct({}),
    Prepare: c.struct({}),
    Precommit: inView,
    Commit: inView,
  }),
};

export const voteCodec = c.struct<Vote>(voteFields);

export const certificateCodec = c.struct<QuorumCertificate>({
  ...voteFields,
  signatures: c.array(c.option(c.fixedBytes(64))),
});

const origin = { chainId: c.u64, proposer: c.address, timestamp: c.u32 };
const fees = { baseFeePerGas: c.u64, gasUsed: c.u64 };
const bloom = { logsBloom: c.fixedBytes(BLOOM_BYTES) };
const roots = { transactionsHash: c.address, receiptsHash: c.address, stateHash: c.address };
const summaryFields = { ...origin, ...fees, ...roots, ...bloom };

/** What `dataHash` is the hash of. V1 orders it unlike the header. */
export const summaryCodecs: ByProtocol<BlockSummary> = {
  v1: c.struct<BlockSummary>({
    ...origin,
    transactionsHash: c.address,
    stateHash: c.address,
    receiptsHash: c.address,
    ...fees,
    ...bloom,
  }),
  v2: c.struct<BlockSummary>(summaryFields),
};

const afterHeight = { justify: certificateCodec, dataHash: c.address, ...summaryFields };

export const headerCodecs: ByProtocol<BlockHeader> = {
  v1: c.struct<BlockHeader>({ hash: c.address, height: c.u64, ...afterHeight }),
  v2: c.struct<BlockHeader>({ height: c.u64, hash: c.address, ...afterHeight }),
};

export const receiptCodecs: ByProtocol<BlockReceipt> = {
  v1: c.struct<Pick<BlockReceipt, "outcomes">>({ outcomes: receiptV1Codec }),
  v2: receiptV2Codec,
};

export const blockCodecs = byProtocol((protocol) =>
  c.struct<Block>({
    header: headerCodecs[protocol],
    transactions: c.array(transactionCodec),
    receipts: c.array(receiptCodecs[protocol]),
  }),
);
