import type { Abi } from "../../runtime/abi/abi.js";
import { openInits, openInitWarning } from "../../runtime/contract/init.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import type { BlockReceipt } from "../../runtime/protocol/block.js";
import type { Command } from "../../runtime/protocol/command.js";
import { isObject } from "../../runtime/protocol/json-shape.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { contractAddress, signTransaction } from "../../runtime/protocol/transaction.js";
import { refuseDevelopmentRecipients } from "../../runtime/rpc/keyring.js";
import { readWasmFile } from "../../runtime/workspace/contract-file.js";
import { formatJson } from "../../runtime/workspace/json.js";
import { chooseSender } from "../../runtime/workspace/names.js";
import { DEFAULT_DATA_FOLDER, type Network } from "../../runtime/workspace/network.js";
import { readTransactionFile } from "../../runtime/workspace/transaction-file.js";
import type { CommandJson, TransactionJson } from "../../runtime/workspace/transaction-file.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatHeading } from "../../testkit/style.js";
import { warnIfPaidView } from "../arguments/call-arguments.js";
import { abiOfWasmFile } from "../arguments/contract-file.js";
import { grays, protocolOf, u64 } from "../arguments/flags.js";
import {
  addNetworkFlags,
  type NetworkFlags,
  openNames,
  openNetwork,
} from "../arguments/network.js";
import { refusePublicKeys } from "../arguments/sending.js";
import { defineTransactionCommands } from "../arguments/transaction-commands.js";
import { readReceipt } from "../output/events.js";
import { receiptJson } from "../output/outcome.js";
import { commandRecord, receiptRecord } from "../output/records.js";
import { type Report, warn } from "../output/report.js";
import { watchSending } from "../output/sending.js";
import type { Program } from "../program.js";

interface CreateFlags extends NetworkFlags {
  destination: string;
  nonce: bigint;
  gasLimit: bigint;
  maxBaseFeePerGas: bigint;
  priorityFeePerGas: bigint;
}

type FileFlags = NetworkFlags & { file: string };

export function define(transaction: Program): void {
  transaction.description("Write a transaction to a file, add commands to it, and submit it.");
  addNetworkFlags(transaction);
  const create = transaction
    .command("create")
    .description("Write a transaction of one command.")
    .option("--destination <file>", "where it goes", "tx.json")
    .requiredOption("--nonce <nonce>", "how many transactions the signer has sent", u64)
    .requiredOption("--gas-limit <gas>", "the most gas that it may use", u64)
    .requiredOption(
      "--max-base-fee-per-gas <grays>",
      "the highest base fee to pay; 8 or more",
      grays,
    )
    .requiredOption("--priority-fee-per-gas <grays>", "what the block's proposer gets", grays);
  defineTransactionCommands(create, createFile);
  const append = transaction
    .command("append")
    .description("Add a command to a transaction.")
    .requiredOption("--file <file>", "the transaction");
  defineTransactionCommands(append, appendToFile);
  transaction
    .command("submit")
    .description("Sign a transaction and send it.")
    .requiredOption("--file <file>", "the transaction")
    .requiredOption("--keypair-name <name>", "a stored key or a development account")
    .handle(submit);
}

/** A raw deploy needs no ABI, so a damaged one does not stop it. */
function abiFor(path: string, wasm = readWasmFile(path)): Abi | undefined {
  try {
    return abiOfWasmFile(path, wasm);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

function warnIfInitIsOpen(command: CommandJson): void {
  const path = isObject(command) && isObject(command.Deploy) && command.Deploy.contract;
  const abi = typeof path === "string" ? abiFor(path) : undefined;
  if (abi?.init === undefined) return;
  warn(
    `${openInitWarning(abi)} Append a call of it, to the address that \`parse contract-address\` gives, or use \`pchain-as deploy\`.`,
  );
}

function writeFile(path: string, json: TransactionJson): Report {
  replaceFile(path, `${formatJson(json)}\n`);
  warnIfInitIsOpen(json.commands.at(-1)!);
  const { length } = json.commands;
  const text = formatHeading(
    `Wrote ${printable(path)}, with ${length} command${length === 1 ? "" : "s"}`,
  );
  return { json: { file: path, commands: length }, text };
}

function createFile(flags: CreateFlags, command: CommandJson): Report {
  return writeFile(flags.destination, {
    is_v1: !flags.v2,
    commands: [command],
    nonce: flags.nonce,
    gas_limit: flags.gasLimit,
    max_base_fee_per_gas: flags.maxBaseFeePerGas,
    priority_fee_per_gas: flags.priorityFeePerGas,
  });
}

function readFile(flags: FileFlags): ReturnType<typeof readTransactionFile> {
  const file = asUsage(() => readTransactionFile(flags.file));
  const asked = protocolOf(flags) ?? file.protocol;
  if (asked === file.protocol) return file;
  throw new UsageError(`${flags.file} is a ${file.protocol} transaction. Leave out --${asked}.`);
}

function appendToFile(flags: FileFlags, command: CommandJson): Report {
  const { json } = readFile(flags);
  return writeFile(flags.file, { ...json, commands: [...json.commands, command] });
}

/** `create` may have looked a name up on the local chain. On a node, nobody owns that address. */
async function refuseLocalContracts(
  commands: Command[],
  { url, queries }: Network,
  { dataDir = DEFAULT_DATA_FOLDER }: NetworkFlags,
): Promise<void> {
  if (url === undefined) return;
  const { deployments } = openNames({ dataDir });
  for (const command of commands) {
    if (command.kind !== "Transfer") continue;
    const name = deployments
      .names()
      .find((it) => deployments.find(it)?.address === command.recipient);
    if (name === undefined || (await queries.account(command.recipient, true)).contract) continue;
    throw new UsageError(
      `The recipient is ${name} on the local chain, and ${url} has no contract there. Create the transaction again with --url.`,
    );
  }
}

async function warnOfPaidViews(
  commands: Command[],
  { queries, deployments }: Network,
): Promise<void> {
  for (const command of commands) {
    if (command.kind !== "Call" || !command.amount) continue;
    const { contract } = await queries.account(command.target, true);
    warnIfPaidView(contract && deployments.abiOf(contract), command);
  }
}

async function submit(flags: FileFlags & { keypairName: string }): Promise<Report> {
  const { protocol, ...fields } = readFile(flags);
  const paths = new Map<Uint8Array, string>();
  const commands = fields.commands.map((command): Command => {
    if (command.kind !== "Deploy") return command;
    const contract = readWasmFile(command.contract);
    paths.set(contract, command.contract);
    return { ...command, contract };
  });
  const network = await openNetwork({ ...flags, [protocol]: true });
  const { queries, publicUrl, url } = network;
  // The file may have been written for the local chain, where a development account is harmless.
  asUsage(() => refuseDevelopmentRecipients(commands, publicUrl));
  const unlock = await chooseSender(network, flags.keypairName);
  await refuseLocalContracts(commands, network, flags);
  await warnOfPaidViews(commands, network);
  const signer = await unlock();
  const recipients = commands.flatMap((it) => (it.kind === "Transfer" ? it.recipient : []));
  await refusePublicKeys(network, flags, [signer.address, ...recipients]);
  const transaction = signTransaction({ ...fields, commands }, signer, protocol);
  for (const abi of openInits(protocol, transaction, (wasm) => abiFor(paths.get(wasm)!, wasm))) {
    warn(openInitWarning(abi));
  }
  const { hash, nonce } = transaction;
  const addresses = commands.flatMap(({ kind }, at) =>
    kind === "Deploy" ? contractAddress(protocol, signer.address, nonce, at) : [],
  );
  const findReceipt = (): Promise<BlockReceipt | undefined> =>
    queries.receipt(hash).catch((error: unknown) => {
      if (!(error instanceof PchainError)) throw error;
      return undefined;
    });
  const send = async (): Promise<BlockReceipt | undefined> => {
    await queries.submit(transaction, protocol);
    // Like pchain_client, this does not wait for a block. A development chain has made one already.
    return findReceipt();
  };
  const receipt =
    url === undefined
      ? await send()
      : await watchSending(url, async (announce) => {
          // If this fails, nothing has been announced.
          await queries.protocol();
          // A node that lags would accept it again, and the old receipt would pass for a new one.
          if (await findReceipt()) {
            throw new PchainError(
              `A block already holds this very transaction, ${hash}, so nothing was sent. To do it again, create it with the next --nonce.`,
            );
          }
          announce({ hash, address: addresses.at(-1), addresses });
          return send();
        });
  const entries = await readReceipt(network, commands, receipt?.outcomes ?? []);
  const signature = toBase64url(transaction.signature);
  const record = {
    "Command(s): ": commands.map(commandRecord),
    "Contract Address: ": addresses.at(-1),
    "Response: ": receipt
      ? "A block holds the transaction."
      : "The transaction is waiting for a block.",
    "Signature: ": signature,
    "Transaction Hash: ": hash,
    "Receipt: ": receipt && receiptRecord(protocol, receipt, entries),
  };
  return {
    json: { hash, signature, addresses, receipt: receipt && receiptJson(receipt, entries) },
    text: formatJson(record),
    failed: receipt?.outcomes.some(({ exitCode }) => exitCode !== "Success"),
  };
}
