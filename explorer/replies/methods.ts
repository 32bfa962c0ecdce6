// A contract's methods as forms, and what happens when one is submitted.
import { definitionOf, formatType, isIntegerType } from "../../runtime/abi/abi.js";
import type { Abi, AbiField, AbiType } from "../../runtime/abi/abi.js";
import { paidViewWarning } from "../../runtime/abi/paid-view.js";
import { developmentSigner, fundedAccounts } from "../../runtime/chain/accounts.js";
import { nextBaseFee } from "../../runtime/chain/base-fee.js";
import { affordableGas } from "../../runtime/chain/gas-limit.js";
import { Refusal } from "../../runtime/devnet/http.js";
import { checkAddress } from "../../runtime/protocol/address.js";
import type { CommandOf } from "../../runtime/protocol/command.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { asArray, asObject, asString, mismatch } from "../../runtime/protocol/json-shape.js";
import { signTransaction, type Transaction } from "../../runtime/protocol/transaction.js";
import { U64_MAX } from "../../runtime/protocol/u64.js";
import { parseAmount } from "../../runtime/workspace/amounts.js";
import { encodeWords } from "../../runtime/workspace/typed-values.js";
import type { CallReply, Methods, MethodView } from "../api.js";
import { pageOf, type Query, refusing } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, clipDocs, MAX_LINE } from "../text.js";
import { commandView } from "./commands.js";
import { explain } from "./replay.js";
import { contractOf } from "./storage.js";

const METHODS_PER_PAGE = 100;
const MAX_PARAMETERS = 64;
const MAX_HINT_DEPTH = 3;
const MAX_HINT_FIELDS = 8;

/** The shape of a type's JSON. */
function shapeOf(abi: Abi, type: AbiType, depth = 0): string {
  if (depth > MAX_HINT_DEPTH) return "…";
  const inner = (item: AbiType): string => shapeOf(abi, item, depth + 1);
  const members = (fields: AbiField[]): string[] =>
    fields.slice(0, MAX_HINT_FIELDS).map((field) => `"${field.name}": ${inner(field.type)}`);
  if (type === "bool") return "false";
  if (type === "address") return '"alice"';
  if (isIntegerType(type)) return "0";
  if (typeof type === "string" || "fixedBytes" in type) return '""';
  if ("option" in type) return "null";
  if ("result" in type) return `{"ok": ${inner(type.result.ok)}}`;
  if ("map" in type) return `[[${inner(type.map.key)}, ${inner(type.map.value)}]]`;
  if (!("defined" in type)) return `[${inner("array" in type ? type.array : type.set)}]`;
  const definition = definitionOf(abi, type.defined);
  if (definition.kind === "enum") return `"${definition.variants[0]}"`;
  if (definition.kind === "struct") return `{${members(definition.fields).join(", ")}}`;
  const { name = "", fields = [] } = definition.variants[0] ?? {};
  return `{${[`"kind": "${name}"`, ...members(fields)].join(", ")}}`;
}

function hintOf(abi: Abi, type: AbiType): string {
  if (type === "address") return "name or address";
  if (type === "string") return "text";
  if (type === "u64") return "number, or 1.5 XPLL";
  if (isIntegerType(type)) return "number";
  if (type === "bool") return "true or false";
  if (type === "bytes" || "fixedBytes" in type) return "base64url, or [1, 2, 3]";
  return "option" in type ? `null, or ${hintOf(abi, type.option)}` : shapeOf(abi, type);
}

function choicesOf(abi: Abi, type: AbiType): string[] | undefined {
  if (type === "bool") return ["false", "true"];
  const definition =
    typeof type === "object" && "defined" in type && definitionOf(abi, type.defined);
  // A choice is sent back as it was shown.
  const isPlain =
    definition && definition.kind === "enum" && definition.variants.every((it) => clip(it) === it);
  return isPlain ? definition.variants : undefined;
}

export function methods(scene: Scene, query: Query): Methods {
  const { abi } = contractOf(scene, query.id("address"));
  const rowAt = (index: number): MethodView => {
    const { name, kind, parameters, returns, nonPayable, docs } = abi.methods[index]!;
    return {
      index,
      name: clip(name),
      kind: name === abi.init ? "init" : kind,
      parameters: parameters.slice(0, MAX_PARAMETERS).map((parameter) => ({
        name: clip(parameter.name),
        type: clip(formatType(parameter.type)),
        hint: clip(hintOf(abi, parameter.type), MAX_LINE),
        choices: choicesOf(abi, parameter.type),
      })),
      returns: returns && clip(formatType(returns)),
      isPayable: kind === "call" && !nonPayable,
      docs: clipDocs(docs),
    };
  };
  return {
    methods: pageOf(abi.methods.length, query.number("from"), rowAt, METHODS_PER_PAGE),
    senders: fundedAccounts().map(({ address }) => scene.ref(address)),
  };
}

function readAmount(value: unknown): bigint | undefined {
  const text = asString(value ?? "", "The amount").trim();
  if (text === "") return undefined;
  const amount = parseAmount(text);
  if (amount !== undefined && amount <= U64_MAX) return amount;
  return mismatch("The amount", "Grays, or XPLL as in 1.5 XPLL", text);
}

function readRequest(
  scene: Scene,
  body: unknown,
): { command: CommandOf<"Call">; abi: Abi; from: unknown } {
  const { address, method: index, words, from, amount } = asObject(body, "The body");
  const target = checkAddress(address, "The contract");
  const { abi } = contractOf(scene, target);
  const method = typeof index === "number" ? abi.methods[index] : undefined;
  if (!method) mismatch("The method", "a position in the ABI", index);
  const typed = asArray(words, "The arguments").map((word) => asString(word, "An argument"));
  const args = encodeWords(abi, method, typed, scene.addressOf);
  const command = {
    kind: "Call",
    target,
    method: method.name,
    arguments: args,
    amount: readAmount(amount),
  } as const;
  const warning = paidViewWarning(abi, command);
  if (warning) throw new PchainError(warning);
  return { command, abi, from };
}

/** It takes its turn after those of the same account that are waiting. */
function sign({ node, state }: Scene, command: CommandOf<"Call">, from: unknown): Transaction {
  const account = fundedAccounts().find(({ address }) => address === from);
  if (!account) throw new Refusal(400, "The explorer signs only as a development account.");
  const taken = new Set(node.waiting().flatMap((it) => (it.signer === from ? it.nonce : [])));
  let nonce = state.nonce(account.address);
  while (taken.has(nonce)) nonce++;
  const maxBaseFeePerGas = 2n * nextBaseFee(node.history.head());
  const commands = [command];
  const gasLimit = affordableGas(state.balance(account.address), maxBaseFeePerGas, commands);
  const fields = { nonce, commands, gasLimit, maxBaseFeePerGas, priorityFeePerGas: 0n };
  return signTransaction(fields, developmentSigner(account.name), node.protocol);
}

/** Views the method, or signs a transaction for the caller to submit. This changes nothing. */
export function call(scene: Scene, body: unknown): CallReply | Transaction {
  const { command, abi, from } = refusing(() => readRequest(scene, body));
  if (from !== undefined) return sign(scene, command, from);
  const outcome = scene.node.view(command, { observer: {} });
  const subject = { command, abi, address: command.target };
  return {
    view: commandView(scene, subject, { position: 0, outcome }),
    ...explain(scene, outcome),
  };
}
