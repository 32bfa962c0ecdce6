import type { BlockReceipt } from "../../runtime/protocol/block.js";
import type { Hash } from "../../runtime/protocol/hash.js";
import { type Queries, withReason } from "../../runtime/rpc/queries.js";
import { hash, u64 } from "../flags.js";
import { outcomeJson } from "../outcome.js";
import type { Program } from "../program.js";
import { headerRecord, receiptRecord, transactionRecord } from "../records.js";
import { UsageError } from "../report.js";
import { ask, found, recordReport } from "./shared.js";

interface BlockFlags {
  blockHeight?: bigint;
  blockHash?: Hash;
  txHash?: Hash;
  latest?: boolean;
}

function receiptJson({ outcomes }: BlockReceipt): object[] {
  return outcomes.map((outcome) => outcomeJson(outcome));
}

function inBlock<T>(value: T | undefined, transactionHash: Hash): T {
  return found(value, `transaction ${transactionHash} in any block. It may still be waiting`);
}

async function chosenBlock(queries: Queries, flags: BlockFlags): Promise<{ blockHash: Hash }> {
  const { blockHeight, blockHash, txHash, latest } = flags;
  if ([blockHeight, blockHash, txHash, latest].filter((it) => it !== undefined).length !== 1) {
    throw new UsageError("Give one of --block-height, --block-hash, --tx-hash and --latest.");
  }
  if (txHash === undefined) {
    const chosen = await queries.blockHash(blockHeight ?? blockHash);
    return { blockHash: found(chosen, `block at height ${blockHeight}`) };
  }
  const place = await queries.ask("transaction_position", { transactionHash: txHash });
  return { blockHash: inBlock(place.blockHash, txHash) };
}

export function defineBlockQueries(query: Program): void {
  const byBlock = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .option("--block-height <height>", "the block at this height", u64)
      .option("--block-hash <hash>", "the block with this hash", hash)
      .option("--tx-hash <hash>", "the block that holds this transaction", hash)
      .option("--latest", "the latest block");
  const byTransaction = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .requiredOption("--hash <hash>", "the transaction's", hash);

  ask(byBlock("block", "A whole block."), async ({ queries }, flags: BlockFlags) => {
    const request = await chosenBlock(queries, flags);
    const { protocol, value } = found(
      (await queries.ask("block", request)).block,
      `block ${request.blockHash}`,
    );
    const shared = {
      header: headerRecord(value.header),
      transactions: value.transactions.map(transactionRecord),
    };
    const receipts = value.receipts.map((receipt) => receiptRecord(protocol, receipt));
    return recordReport(
      { ...shared, receipts },
      { ...shared, receipts: value.receipts.map(receiptJson) },
    );
  });

  ask(byBlock("block-header", "A block's header."), async ({ queries }, flags: BlockFlags) => {
    const request = await chosenBlock(queries, flags);
    const { header } = await queries.ask("block_header", request);
    return recordReport(headerRecord(found(header, `block ${request.blockHash}`).value));
  });

  ask(
    byTransaction("tx", "A transaction and its receipt."),
    async ({ queries }, flags: { hash: Hash }) => {
      const reply = await queries.ask("transaction", {
        transactionHash: flags.hash,
        includeReceipt: true,
      });
      const transaction = transactionRecord(inBlock(reply.transaction, flags.hash).value);
      const { protocol, value } = inBlock(reply.receipt, flags.hash);
      const receipt = withReason(value, reply.reason);
      const record = { transaction, receipt: receiptRecord(protocol, receipt) };
      return recordReport(record, { transaction, receipt: receiptJson(receipt) });
    },
  );

  ask(
    byTransaction("receipt", "A transaction's receipt."),
    async ({ queries }, flags: { hash: Hash }) => {
      const reply = await queries.ask("receipt", { transactionHash: flags.hash });
      const { protocol, value } = inBlock(reply.receipt, flags.hash);
      const receipt = withReason(value, reply.reason);
      return recordReport(receiptRecord(protocol, receipt), { receipt: receiptJson(receipt) });
    },
  );
}
