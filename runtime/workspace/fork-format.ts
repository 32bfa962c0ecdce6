// The text of a saved fork. docs/forking.md describes it.
import { checkProtocol } from "../chain/options.js";
import { type Address, checkAddress } from "../protocol/address.js";
import { type BlockHeader, headerCodecs } from "../protocol/block.js";
import { fromBase64url, fromHex, toBase64url, toHex } from "../protocol/bytes.js";
import { deserialize, serialize } from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import { asObject, asString, checkVersion, mismatch } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import { U64_MAX } from "../protocol/u64.js";
import { ForkRecord, type RecordedAccount } from "../rpc/fork-record.js";
import { NETWORK_ADDRESS } from "../state/network-account.js";
import { formatJson } from "./json.js";

const FORMAT = 1;
const FIELDS = ["forkFormat", "protocol", "height", "header", "hasMoved", "accounts"];
const ACCOUNT_FIELDS = ["nonce", "balance", "cbiVersion", "code", "storage"];
const HEX = /^0x[0-9a-f]*$/;

function sorted<T>(
  map: Map<string, T>,
  entry: (key: string, value: T) => [string, unknown],
): object {
  return Object.fromEntries([...map.keys()].sort().map((key) => entry(key, map.get(key)!)));
}

/** Numbers are strings, which a formatter or `JSON.parse` cannot round. */
export function formatFork({ protocol, header, hasMoved, accounts }: ForkRecord): string {
  const json = {
    forkFormat: FORMAT,
    protocol,
    height: String(header.height),
    header: toBase64url(serialize(headerCodecs[protocol], header)),
    hasMoved,
    accounts: sorted(accounts, (address, { nonce, balance, cbiVersion, code, storage }) => [
      address,
      {
        nonce: String(nonce),
        balance: String(balance),
        cbiVersion: cbiVersion?.toString(),
        code: code && toBase64url(code),
        storage:
          storage && sorted(storage, (key, value) => [`0x${key}`, value && `0x${toHex(value)}`]),
      },
    ]),
  };
  return `${formatJson(json)}\n`;
}

function asInteger(value: unknown, path: string, max = U64_MAX): bigint {
  const text = typeof value === "bigint" ? String(value) : value;
  if (typeof text === "string" && /^\d{1,20}$/.test(text) && BigInt(text) <= max)
    return BigInt(text);
  return mismatch(path, `a whole number from 0 to ${max}`, value);
}

function asHex(value: unknown, path: string): string {
  if (typeof value === "string" && HEX.test(value) && value.length % 2 === 0) return value.slice(2);
  return mismatch(path, "0x and pairs of lowercase hexadecimal digits", value);
}

function decoded<T>(value: unknown, path: string, decode: (bytes: Uint8Array) => T): T {
  const text = asString(value, path);
  try {
    return decode(fromBase64url(text));
  } catch (cause) {
    if (!(cause instanceof PchainError)) throw cause;
    throw new PchainError(`${path} is damaged. ${cause.message}`, { cause });
  }
}

function parseStorage(json: unknown, path: string): RecordedAccount["storage"] {
  const entries = Object.entries(asObject(json, path)).map(([key, value]) => {
    const bytes = value === null ? null : fromHex(asHex(value, `${path}[${quote(key)}]`));
    return [asHex(key, `A key of ${path}`), bytes?.length ? bytes : null] as const;
  });
  return new Map(entries);
}

function parseAccount(address: Address, json: unknown): RecordedAccount {
  const path = `accounts.${address}`;
  const { nonce, balance, cbiVersion, code, storage } = asObject(json, path, ACCOUNT_FIELDS);
  const account: RecordedAccount = {
    nonce: asInteger(nonce, `${path}.nonce`),
    balance: asInteger(balance, `${path}.balance`),
  };
  const isContract = code !== undefined || cbiVersion !== undefined;
  if (isContract) {
    account.code = decoded(code, `${path}.code`, (bytes) => new Uint8Array(bytes));
    account.cbiVersion = Number(asInteger(cbiVersion, `${path}.cbiVersion`, 0xffff_ffffn));
  }
  // Without the field, every key would read as absent.
  if (isContract || address === NETWORK_ADDRESS || storage !== undefined)
    account.storage = parseStorage(storage, `${path}.storage`);
  return account;
}

export function parseFork(json: unknown): ForkRecord {
  const { forkFormat } = asObject(json, "A saved fork");
  if (forkFormat === undefined) throw new PchainError("It is not a saved fork. Name another file.");
  checkVersion(forkFormat, "forkFormat", FORMAT);
  const file = asObject(json, "A saved fork", FIELDS);
  const protocol = checkProtocol(file.protocol as Protocol);
  const header: BlockHeader = decoded(file.header, "header", (bytes) =>
    deserialize(headerCodecs[protocol], bytes),
  );
  if (asInteger(file.height, "height") !== header.height) {
    mismatch("height", `that of the header, ${header.height}`, file.height);
  }
  if (typeof file.hasMoved !== "boolean") mismatch("hasMoved", "true or false", file.hasMoved);
  const record = new ForkRecord(protocol, header);
  record.hasMoved = file.hasMoved;
  for (const [address, account] of Object.entries(asObject(file.accounts, "accounts"))) {
    checkAddress(address, "A key of accounts");
    record.accounts.set(address, parseAccount(address, account));
  }
  return record;
}
