// pchain_client's transaction file, as `transaction create` writes it. It is not signed.
import type { AbiType } from "../abi/abi.js";
import { encodeWith } from "../abi/encode.js";
import { decodeValue } from "../abi/values.js";
import { encode } from "../protocol/borsh.js";
import type { Command, CommandKind } from "../protocol/command.js";
import { asArray, asObject, isObject, type JsonObject, mismatch } from "../protocol/json-shape.js";
import type { Protocol, TransactionBody } from "../protocol/transaction.js";
import { encodeArgumentEntries } from "./argument-file.js";
import { readJsonFile } from "./json.js";

/** A command without fields is its name alone. Any other is `{ <name>: <fields> }`. */
export type CommandJson = CommandKind | Partial<Record<CommandKind, JsonObject>>;

export interface TransactionJson {
  is_v1: boolean;
  commands: CommandJson[];
  nonce: bigint;
  gas_limit: bigint;
  max_base_fee_per_gas: bigint;
  priority_fee_per_gas: bigint;
}

type Fields = Record<string, AbiType | "arguments">;

const TRANSACTION_FIELDS: Fields = {
  is_v1: "bool",
  nonce: "u64",
  gas_limit: "u64",
  max_base_fee_per_gas: "u64",
  priority_fee_per_gas: "u64",
};

const UP_TO: Fields = { operator: "address", max_amount: "u64" };

const COMMAND_FIELDS: Record<CommandKind, Fields> = {
  Transfer: { recipient: "address", amount: "u64" },
  // In a file the contract is the path of a wasm file.
  Deploy: { contract: "string", cbi_version: "u32" },
  Call: { target: "address", method: "string", arguments: "arguments", amount: { option: "u64" } },
  CreatePool: { commission_rate: "u8" },
  SetPoolSettings: { commission_rate: "u8" },
  DeletePool: {},
  CreateDeposit: { operator: "address", balance: "u64", auto_stake_rewards: "bool" },
  SetDepositSettings: { operator: "address", auto_stake_rewards: "bool" },
  TopUpDeposit: { operator: "address", amount: "u64" },
  WithdrawDeposit: UP_TO,
  StakeDeposit: UP_TO,
  UnstakeDeposit: UP_TO,
  NextEpoch: {},
};

function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

function readFields(json: JsonObject, fields: Fields, prefix: string): JsonObject {
  const read = (type: Fields[string], value: unknown, path: string): unknown => {
    if (type === "arguments") {
      return value === null
        ? undefined
        : encodeArgumentEntries(asArray(value, path), `${path}, number`);
    }
    const bytes = encode((writer) => encodeWith(writer, { types: {} }, type, value, path));
    return decodeValue(type, bytes) ?? undefined;
  };
  return Object.fromEntries(
    Object.entries(fields).map(([name, type]) => [
      camelCase(name),
      read(type, json[name] ?? null, prefix + name),
    ]),
  );
}

/** A command whose contract, if it has one, is still a path. */
export type FileCommand =
  Exclude<Command, { kind: "Deploy" }> | { kind: "Deploy"; contract: string; cbiVersion: number };

function readCommand(json: unknown, path: string): FileCommand {
  const entries = isObject(json) ? Object.entries(json) : [[json, {}]];
  const [kind, given] = entries[0] ?? [];
  if (entries.length !== 1 || typeof kind !== "string" || !Object.hasOwn(COMMAND_FIELDS, kind)) {
    mismatch(path, `one of ${Object.keys(COMMAND_FIELDS).join(", ")}`, kind);
  }
  const fields = COMMAND_FIELDS[kind as CommandKind];
  const object = asObject(given ?? {}, `${path}.${kind}`, Object.keys(fields));
  return { kind, ...readFields(object, fields, `${path}.${kind}.`) } as FileCommand;
}

/** A command in the file's form, except that a contract and arguments stay bytes. */
export function commandToJson(command: Command): CommandJson {
  const names = Object.keys(COMMAND_FIELDS[command.kind]);
  const fields = names.map((name) => [name, (command as JsonObject)[camelCase(name)] ?? null]);
  return names.length > 0 ? { [command.kind]: Object.fromEntries(fields) } : command.kind;
}

export interface TransactionFile extends Omit<TransactionBody, "signer" | "commands"> {
  protocol: Protocol;
  commands: FileCommand[];
  /** As it is written, to append to. */
  json: TransactionJson;
}

export function readTransactionFile(path: string): TransactionFile {
  return readJsonFile(path, (json) => {
    const object = asObject(json, "A transaction", [
      ...Object.keys(TRANSACTION_FIELDS),
      "commands",
    ]);
    // Files from before protocol 0.5 do not say which they are for.
    const { isV1, ...fields } = readFields({ is_v1: true, ...object }, TRANSACTION_FIELDS, "");
    const commands = asArray(object.commands, "commands").map((command, at) =>
      readCommand(command, `commands[${at}]`),
    );
    return { ...fields, protocol: isV1 ? "v1" : "v2", commands, json } as TransactionFile;
  });
}
