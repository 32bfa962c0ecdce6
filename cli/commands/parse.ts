import { Option } from "commander";
import { decodeWith } from "../../runtime/abi/decode.js";
import { type AbiValue, decodeValue, encodeValue, toJson } from "../../runtime/abi/values.js";
import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import { checkProtocol } from "../../runtime/chain/options.js";
import { checkAddress } from "../../runtime/protocol/address.js";
import { decode } from "../../runtime/protocol/borsh.js";
import { fromBase64url, toBase64url } from "../../runtime/protocol/bytes.js";
import { DecodeError } from "../../runtime/protocol/errors.js";
import { asArray } from "../../runtime/protocol/json-shape.js";
import { printable } from "../../runtime/protocol/text.js";
import { contractAddress, type Protocol } from "../../runtime/protocol/transaction.js";
import { parseJson } from "../../runtime/workspace/json.js";
import { formatRustValue, parseRustType } from "../../runtime/workspace/rust-type.js";
import { readSchemaFile, type SchemaField } from "../../runtime/workspace/schema-file.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { base64url, u32, u64 } from "../arguments/flags.js";
import { keystore } from "../arguments/keys.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

export function define(parse: Program): void {
  parse.description("Decode results, convert base64url, and work out contract addresses.");
  parse
    .command("call-result")
    .description("Decode what a method returned.")
    .requiredOption("--value <base64url>", "the return value", base64url)
    .addOption(
      new Option("--data-type <type>", "its Rust type, such as u32").conflicts("schemaFile"),
    )
    .option("--schema-file <file>", "or a file that lists its fields")
    .handle((flags: ResultFlags) => asUsage(() => callResult(flags)));
  parse
    .command("base64-encoding")
    .description("Convert between a list of bytes and base64url.")
    .addOption(new Option("--encode", "from a list such as [8,8,8]").conflicts("decode"))
    .option("--decode", "from base64url")
    .requiredOption("--value <value>", "what to convert")
    .handle((flags: EncodingFlags) => asUsage(() => convert(flags)));
  parse
    .command("contract-address")
    .description("Work out where a deploy puts its contract.")
    .argument("[v1|v2]", "the protocol", "v1")
    .requiredOption("--address <account>", "who deploys")
    .requiredOption("--nonce <nonce>", "the transaction's nonce", u64)
    .option("--deploy_cmd_index <index>", "in v2, the command's place in the transaction", u32, 0)
    .handle(address);
}

interface ResultFlags {
  value: Uint8Array;
  dataType?: string;
  schemaFile?: string;
}

function decodeFields(bytes: Uint8Array, fields: SchemaField[], what: string): AbiValue[] {
  try {
    return decode(bytes, (reader) =>
      fields.map(({ type }) => decodeWith(reader, { types: {} }, type)),
    );
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new UsageError(`--value does not fit ${what}. ${error.message}`);
  }
}

function callResult({ value: bytes, dataType, schemaFile }: ResultFlags): Report {
  if (dataType !== undefined) {
    const type = parseRustType(dataType, "--data-type");
    const value = decodeFields(bytes, [{ name: "", type }], dataType)[0] ?? null;
    return { json: { value: toJson(value) }, text: formatRustValue(type, value) };
  }
  if (schemaFile === undefined) throw new UsageError("Give --data-type or --schema-file.");
  const fields = readSchemaFile(schemaFile);
  const values = decodeFields(bytes, fields, schemaFile);
  const lines = fields.map(
    ({ name, type }, at) => `${printable(name)}: ${formatRustValue(type, values[at]!)}`,
  );
  const named = fields.map(({ name }, at) => ({ name, value: toJson(values[at]!) }));
  return { json: { fields: named }, text: lines.join("\n") };
}

interface EncodingFlags {
  encode?: boolean;
  decode?: boolean;
  value: string;
}

function convert({ encode, decode, value }: EncodingFlags): Report {
  if (decode) {
    const bytes = Array.from(fromBase64url(value));
    return { json: { value: bytes }, text: `[${bytes.join(", ")}]` };
  }
  if (!encode) throw new UsageError("Give --encode or --decode.");
  const list = asArray(parseJson(value, "--value"), "--value");
  const text = toBase64url(decodeValue("bytes", encodeValue("bytes", list)) as Uint8Array);
  return { json: { value: text }, text };
}

interface AddressFlags {
  address: string;
  nonce: bigint;
  deploy_cmd_index: number;
}

function address(
  { address: given, nonce, deploy_cmd_index }: AddressFlags,
  protocol: Protocol,
): Report {
  const signer =
    keystore.find(given)?.public_key ?? findDevelopmentAccount(given)?.address ?? given;
  const address = asUsage(() =>
    contractAddress(
      checkProtocol(protocol),
      checkAddress(signer, "--address"),
      nonce,
      deploy_cmd_index,
    ),
  );
  return { json: { address }, text: `Contract Address: ${address}` };
}
