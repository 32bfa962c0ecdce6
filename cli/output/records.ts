// A chain's records in the shapes that pchain_client prints, so that scripts made for it go on working.
import type { BlockHeader, BlockReceipt } from "../../runtime/protocol/block.js";
import { fromUtf8, toBase64url } from "../../runtime/protocol/bytes.js";
import * as c from "../../runtime/protocol/codec.js";
import { type Command, returnsAmount } from "../../runtime/protocol/command.js";
import type { ExitCode, Outcome, OutcomeV2 } from "../../runtime/protocol/receipt.js";
import type { Protocol, Transaction } from "../../runtime/protocol/transaction.js";
import type { BarePool } from "../../runtime/rpc/messages.js";
import type { Pool } from "../../runtime/state/network-account.js";
import { commandToJson } from "../../runtime/workspace/transaction-file.js";
import type { Entry } from "../../testkit/logs.js";
import { eventsJson } from "./events.js";

const V2_EXIT_CODES: Partial<Record<ExitCode, string>> = { Success: "Ok", Failed: "Error" };

export function commandRecord(command: Command): unknown {
  if (command.kind === "Deploy") {
    const contract = `<contract in ${command.contract.length} bytes>`;
    return { Deploy: { contract, cbi_version: command.cbiVersion } };
  }
  if (command.kind !== "Call") return commandToJson(command);
  const { target, method, amount = null } = command;
  const args = JSON.stringify(command.arguments?.map((bytes) => [...bytes]) ?? null);
  return { Call: { target, method, amount, arguments: args } };
}

export function transactionRecord(transaction: Transaction): object {
  return {
    commands: transaction.commands.map(commandRecord),
    signer: transaction.signer,
    priority_fee_per_gas: transaction.priorityFeePerGas,
    gas_limit: transaction.gasLimit,
    max_base_fee_per_gas: transaction.maxBaseFeePerGas,
    nonce: transaction.nonce,
    hash: transaction.hash,
    signature: toBase64url(transaction.signature),
  };
}

function labelledBytes(bytes: Uint8Array): string {
  return `(Base64 encoded) ${toBase64url(bytes)}`;
}

function labelledText(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  return text === undefined ? labelledBytes(bytes) : `(UTF8) ${text}`;
}

/** `error` and the lists of events are the fields that pchain_client lacks. */
export function outcomeRecord(protocol: Protocol, outcome: Outcome, entries?: Entry[]): object {
  const { exitCode, gasUsed, returnValue, error, kind } = outcome as OutcomeV2;
  const output = {
    return_values: returnValue.length > 0 ? labelledBytes(returnValue) : "",
    logs: outcome.logs.map((log) => ({
      topic: labelledText(log.topic),
      value: labelledText(log.value),
    })),
    ...eventsJson(entries),
  };
  const name = protocol === "v2" ? (V2_EXIT_CODES[exitCode] ?? exitCode) : exitCode;
  const status = { exit_code: name, gas_used: gasUsed };
  if (protocol === "v1") return { V1: { ...status, ...output, error } };
  if (!returnsAmount(kind)) return { V2: { ...status, ...(kind === "Call" && output), error } };
  const amount = returnValue.length > 0 ? c.deserialize(c.u64, returnValue) : 0n;
  return { V2: { ...status, amount, error } };
}

export function receiptRecord(
  protocol: Protocol,
  { outcomes }: BlockReceipt,
  entries: Entry[][] = [],
): object[] {
  return outcomes.map((outcome, at) => outcomeRecord(protocol, outcome, entries[at]));
}

export function headerRecord(header: BlockHeader): object {
  const { chainId, view, block, phase, signatures } = header.justify;
  return {
    chain_id: header.chainId,
    block_hash: header.hash,
    height: header.height,
    justify: {
      chain_id: chainId,
      view,
      block,
      phase: "view" in phase ? { [phase.kind]: phase.view } : phase.kind,
      signatures: { signatures: signatures.map((it) => (it ? toBase64url(it) : null)) },
    },
    data_hash: header.dataHash,
    timestamp: header.timestamp,
    base_fee: header.baseFeePerGas,
    txs_hash: header.transactionsHash,
    state_hash: header.stateHash,
    receipts_hash: header.receiptsHash,
    proposer: header.proposer,
  };
}

export function poolRecord(pool: BarePool, withStakes: boolean): object {
  return {
    operator: pool.operator,
    commission_rate: pool.commissionRate,
    power: pool.power,
    operator_stake: pool.operatorStake ?? null,
    delegated_stakes: withStakes ? (pool as Pool).delegatedStakes : undefined,
  };
}
