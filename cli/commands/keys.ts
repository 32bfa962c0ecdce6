import { randomBytes } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { Option } from "commander";
import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import type { PrivateKey } from "../../runtime/protocol/ed25519.js";
import { printable, quote } from "../../runtime/protocol/text.js";
import { formatJson } from "../../runtime/workspace/json.js";
import { checkKeyPair, exportKey, readExportedKey } from "../../runtime/workspace/key-file.js";
import { chooseSigner } from "../../runtime/workspace/names.js";
import { withFileErrors } from "../../runtime/workspace/text-file.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { createFile, PRIVATE_FILE } from "../../runtime/workspace/write-file.js";
import { formatHeading, formatRows, type Row } from "../../testkit/style.js";
import { base64url } from "../arguments/flags.js";
import { keystore } from "../arguments/keys.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

// pchain_client 0.4 and the guides say --name, and 0.5 says --keypair-name.
const NAME_FLAG = "--name, --keypair-name <name>";

export function define(keys: Program): void {
  keys.description("Keep your own keys, each encrypted with a password.");
  keys.command("list").description("Show the stored keys' names and addresses.").handle(list);
  keys
    .command("create")
    .description("Make a new key and store it.")
    .option(NAME_FLAG, "its name (default: a random one)")
    .handle(create);
  keys
    .command("import")
    .description("Store a key that you already have.")
    .addOption(
      new Option("--file <file>", "a file from `keys export`").conflicts(["private", "public"]),
    )
    .option("--private <key>", "or the private key, in base64url")
    .option("--public <key>", "and its public key")
    .option(NAME_FLAG, "its name (default: the one in the file)")
    .handle(importKey);
  keys
    .command("export")
    .description("Write a key to a file, unencrypted, as pchain_client does.")
    .requiredOption(NAME_FLAG, "the key")
    .option("--destination <file>", "a new file (default: <name>.json)")
    .handle(exportToFile);
  keys
    .command("sign")
    .description("Sign a message.")
    .requiredOption("--message <base64url>", "the bytes to sign", base64url)
    .requiredOption(NAME_FLAG, "the key")
    .handle(sign);
}

function list(): Report {
  const keys = keystore.list().map(({ name, public_key }) => ({ name, public_key }));
  const rows = keys.map(({ name, public_key }): Row => [printable(name), public_key]);
  const text = formatRows(rows) || "No keys are stored. `pchain-as keys create` makes one.";
  return { json: { keys }, text };
}

async function store(name: string, privateKey: PrivateKey): Promise<Report> {
  const address = await keystore.save(name, privateKey);
  return {
    json: { name, public_key: address },
    text: `${formatHeading(`Stored the key ${printable(name)}`)}\n${formatRows([["address", address]])}`,
  };
}

function create({ keypairName }: { keypairName?: string }): Promise<Report> {
  return store(
    keypairName ?? `key-${randomBytes(3).toString("hex")}`,
    toBase64url(randomBytes(32)),
  );
}

interface ImportFlags {
  file?: string;
  private?: string;
  public?: string;
  keypairName?: string;
}

function importKey(flags: ImportFlags): Promise<Report> {
  const { file } = flags;
  if (file === undefined && (flags.private === undefined || flags.public === undefined)) {
    throw new UsageError("Give --file, or both --private and --public.");
  }
  const key = asUsage(() =>
    file === undefined
      ? { privateKey: checkKeyPair(flags.private, flags.public) }
      : readExportedKey(file),
  );
  const name = flags.keypairName ?? key.name;
  if (name === undefined) throw new UsageError("Name the key with --name.");
  return store(name, key.privateKey);
}

/** Replaces nothing, since any file may be the only copy of another key. */
function writeExport(path: string, content: string): void {
  withFileErrors("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a terminal keeps nothing. Appending is harmless even if a file takes its place.
    if (existing?.isFIFO() || existing?.isCharacterDevice()) {
      return writeFileSync(path, content, { flag: "a", mode: PRIVATE_FILE });
    }
    const isSmall = existing?.isFile() && existing.size <= 2 * Buffer.byteLength(content);
    if (isSmall && readFileSync(path, "utf8").trim() === content.trim()) return;
    if (!existing && createFile(path, content, PRIVATE_FILE)) return;
    throw new UsageError(
      `${printable(path)} exists, and an export replaces nothing. Name a new file with --destination.`,
    );
  });
}

async function exportToFile(flags: { keypairName: string; destination?: string }): Promise<Report> {
  const { keypairName: name, destination = `${name.replace(/[\\/:]/g, "_")}.json` } = flags;
  const key = keystore.find(name);
  const privateKey = key ? await keystore.unlock(key) : findDevelopmentAccount(name)?.privateKey;
  if (!privateKey) throw new UsageError(`There is no key for ${quote(name)}.`);
  const exported = exportKey(key?.name ?? name, privateKey);
  writeExport(destination, `${formatJson(exported)}\n`);
  return {
    json: { file: destination, public_key: exported.public_key },
    text: `${formatHeading(`Wrote ${printable(destination)}`)}\n  It is not encrypted: whoever reads it can spend from ${exported.public_key}.`,
  };
}

async function sign(flags: { message: Uint8Array; keypairName: string }): Promise<Report> {
  const signer = await chooseSigner({ keystore }, flags.keypairName)();
  const [message, signature] = [flags.message, signer.sign(flags.message)].map(toBase64url);
  // pchain_client calls the signature a ciphertext, and scripts look for that word.
  const text = `Message: ${message}\nCiphertext: ${signature}`;
  return { json: { message, signature, public_key: signer.address }, text };
}
