import { toBase64url } from "../../runtime/protocol/bytes.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Hash } from "../../runtime/protocol/hash.js";
import { printable } from "../../runtime/protocol/text.js";
import type { Position } from "../../runtime/rpc/messages.js";
import { type Queries, withReason } from "../../runtime/rpc/queries.js";
import { formatXpll } from "../../runtime/workspace/amounts.js";
import { readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { formatJson } from "../../runtime/workspace/json.js";
import { requireAddress } from "../../runtime/workspace/names.js";
import type { Network } from "../../runtime/workspace/network.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatHeading, formatNumber } from "../../testkit/style.js";
import { base64url, hash, u64 } from "../arguments/flags.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import { readReceipt } from "../output/events.js";
import { outcomeJson, receiptJson } from "../output/outcome.js";
import {
  headerRecord,
  outcomeRecord,
  poolRecord,
  receiptRecord,
  transactionRecord,
} from "../output/records.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

export function define(query: Program): void {
  query.description("Look up accounts, blocks, transactions and stakes.");
  addNetworkFlags(query);
  defineAccountQueries(query);
  defineBlockQueries(query);
  defineStakingQueries(query);
}

/** Gives a query its network. */
function ask<Flags>(
  command: Program,
  run: (network: Network, flags: Flags) => Promise<Report>,
): void {
  command.handle(async (flags: Flags & NetworkFlags) => run(await openNetwork(flags), flags));
}

/** `record` is what pchain_client would print. */
function recordReport(record: unknown, json: object = record as object): Report {
  return { json, text: formatJson(record) };
}

function found<T>(value: T | undefined, what: string): T {
  if (value !== undefined) return value;
  throw new PchainError(`There is no ${what}.`);
}

function defineAccountQueries(query: Program): void {
  const byAddress = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .requiredOption("--address <address|name>", "the account");

  const counters = {
    balance: "An account's balance, in grays.",
    nonce: "An account's next nonce.",
  };
  for (const field of ["balance", "nonce"] as const) {
    ask(byAddress(field, counters[field]), async (network, flags: { address: string }) => {
      const account = await network.queries.account(
        requireAddress(network, flags.address, "--address"),
      );
      const report = recordReport(account[field], { [field]: account[field] });
      // Scripts read the bare number, as pchain_client prints it.
      if (field === "nonce" || !process.stdout.isTTY) return report;
      return { ...report, text: `${report.text} (${formatXpll(account.balance)})` };
    });
  }

  const contract = byAddress("contract", "Save a contract's code.");
  contract.option("--destination <file>", "where it goes", "code.wasm");
  ask(contract, async (network, flags: { address: string; destination: string }) => {
    const address = requireAddress(network, flags.address, "--address");
    const code = found(
      (await network.queries.account(address, true)).contract,
      `contract at ${address}`,
    );
    replaceFile(flags.destination, code);
    const text = formatHeading(
      `Wrote ${printable(flags.destination)}, ${formatNumber(code.length)} bytes`,
    );
    return { json: { file: flags.destination, size: code.length }, text };
  });

  const storage = byAddress("storage", "The value at a key of a contract's storage.");
  storage.requiredOption("--key <base64url>", "the key", base64url);
  ask(storage, async (network, flags: { address: string; key: Uint8Array }) => {
    const address = requireAddress(network, flags.address, "--address");
    const value = toBase64url(
      (await network.queries.storage(address, flags.key)) ?? new Uint8Array(),
    );
    return recordReport(value, { value });
  });

  const view = query
    .command("view")
    .description("Call a method that only reads.")
    .requiredOption("--target <address|name>", "the contract")
    .requiredOption("--method <name>", "the method")
    .option("--arguments <file>", "a file with its arguments");
  ask(view, async (network, flags: { target: string; method: string; arguments?: string }) => {
    const { method, arguments: file } = flags;
    const target = requireAddress(network, flags.target, "--target");
    const args = file === undefined ? undefined : asUsage(() => readArgumentFile(file)).encoded;
    const outcome = await network.view({ target, method, arguments: args }, {});
    const [entries] = await readReceipt(network, [{ kind: "Call", target, method }], [outcome]);
    const record = outcomeRecord(await network.queries.protocol(), outcome, entries);
    return {
      ...recordReport(record, outcomeJson(outcome, undefined, entries)),
      failed: outcome.exitCode !== "Success",
    };
  });
}

interface BlockFlags {
  blockHeight?: bigint;
  blockHash?: Hash;
  txHash?: Hash;
  latest?: boolean;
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

function defineBlockQueries(query: Program): void {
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
      { ...shared, receipts: value.receipts.map((receipt) => receiptJson(receipt)) },
    );
  });

  ask(byBlock("block-header", "A block's header."), async ({ queries }, flags: BlockFlags) => {
    const request = await chosenBlock(queries, flags);
    const { header } = await queries.ask("block_header", request);
    return recordReport(headerRecord(found(header, `block ${request.blockHash}`).value));
  });

  ask(
    byTransaction("tx", "A transaction and its receipt."),
    async (network, flags: { hash: Hash }) => {
      const reply = await network.queries.ask("transaction", {
        transactionHash: flags.hash,
        includeReceipt: true,
      });
      const sent = inBlock(reply.transaction, flags.hash).value;
      const transaction = transactionRecord(sent);
      const { protocol, value } = inBlock(reply.receipt, flags.hash);
      const receipt = withReason(value, reply.reason);
      const entries = await readReceipt(network, sent.commands, receipt.outcomes);
      const record = { transaction, receipt: receiptRecord(protocol, receipt, entries) };
      return recordReport(record, { transaction, receipt: receiptJson(receipt, entries) });
    },
  );

  ask(
    byTransaction("receipt", "A transaction's receipt."),
    async (network, flags: { hash: Hash }) => {
      const reply = await network.queries.ask("receipt", { transactionHash: flags.hash });
      const { protocol, value } = inBlock(reply.receipt, flags.hash);
      const receipt = withReason(value, reply.reason);
      // Only the transaction says which contracts were called.
      const request = { transactionHash: flags.hash, includeReceipt: false };
      const hasLogs = receipt.outcomes.some(({ logs }) => logs.length > 0);
      const sent = hasLogs ? await network.queries.ask("transaction", request) : undefined;
      const commands = sent?.transaction?.value.commands ?? [];
      const entries = await readReceipt(network, commands, receipt.outcomes);
      return recordReport(receiptRecord(protocol, receipt, entries), {
        receipt: receiptJson(receipt, entries),
      });
    },
  );
}

function positionOf(network: Network, { operator, owner }: Position): Position {
  return {
    operator: requireAddress(network, operator, "--operator"),
    owner: requireAddress(network, owner, "--owner"),
  };
}

function defineStakingQueries(query: Program): void {
  const byOperator = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .requiredOption("--operator <address|name>", "the pool's operator");
  const byPosition = (name: string, description: string): Program =>
    byOperator(name, description).requiredOption("--owner <address|name>", "whose it is");

  ask(byPosition("deposit", "A deposit in a pool."), async (network, flags: Position) => {
    const deposit = await network.queries.deposit(positionOf(network, flags));
    const { balance, autoStakeRewards } = found(
      deposit,
      `deposit of ${flags.owner} with ${flags.operator}`,
    );
    return recordReport({ balance, auto_stake_rewards: autoStakeRewards });
  });

  ask(byPosition("stake", "A stake in a pool."), async (network, flags: Position) => {
    const stake = await network.queries.stake(positionOf(network, flags));
    return recordReport(found(stake, `stake of ${flags.owner} with ${flags.operator}`));
  });

  const pool = byOperator("pool", "A pool.").option("--with-stakes", "list its delegated stakes");
  ask(
    pool,
    async (
      network,
      { operator, withStakes = false }: { operator: string; withStakes?: boolean },
    ) => {
      const answer = await network.queries.pool(
        requireAddress(network, operator, "--operator"),
        withStakes,
      );
      const { kind, pool } = found(answer, `pool of ${operator}`);
      return recordReport({ [kind]: poolRecord(pool, withStakes) });
    },
  );

  const validators = query.command("validators").description("The validators of an epoch.");
  for (const name of ["previous", "current", "next"] as const) {
    const command = validators
      .command(name)
      .description(`The validators of the ${name} epoch.`)
      .option("--with-delegator", "list their delegated stakes");
    ask(command, async ({ queries }, { withDelegator = false }: { withDelegator?: boolean }) => {
      const set = await queries.validators(name, withDelegator);
      const { kind, pools } = found(set, `${name} validator set in this epoch`);
      return recordReport({ [kind]: pools.map((each) => poolRecord(each, withDelegator)) });
    });
  }
}
