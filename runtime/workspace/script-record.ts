// What deploy scripts have done on one network. docs/formats.md describes the file.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Abi } from "../abi/abi.js";
import { checkAbi } from "../abi/check.js";
import { type Address, checkAddress } from "../protocol/address.js";
import { fromBase64url, toUtf8 } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { type Hash, sha256Hex } from "../protocol/hash.js";
import { asArray, asObject, asString, checkVersion, mismatch } from "../protocol/json-shape.js";
import { printable, quote } from "../protocol/text.js";
import { readJsonFile } from "./json.js";
import { readTextFile, withFileErrors } from "./text-file.js";
import { replaceFile } from "./write-file.js";

const VERSION = 1;
const FOLDER = "deployments";
const LOCAL = "local";

/** What a step asks for. Bytes are in base64url and amounts in decimal, as in the file. */
export interface Intent {
  from: Address;
  /** Of a deploy. */
  wasm_hash?: string;
  /** Of a call. */
  target?: Address;
  method?: string;
  arguments?: string[];
  amount?: string;
}

export interface Result {
  gas_used: string;
  return_value: string;
  logs: { topic: string; value: string }[];
}

/** It has a `result` once it is done, and until then the `ticket` that sends it again. */
export interface Step extends Intent {
  hash: Hash;
  nonce: string;
  address?: Address;
  ticket?: string;
  result?: Result;
  abi?: Abi;
}

export interface ScriptRecord {
  /** The labels of the nodes through which this network has been reached. */
  nodes: string[];
  /** Of the node that was used last, if its URL can hold no secret. A page's build takes it. */
  url?: string;
  /** The block of the latest step. A chain that has it has every step that is done. */
  block?: { height: string; hash: Hash };
  steps: Map<string, Step>;
}

/** A node's name in a record. A URL's path may hold an API key, so only a digest of it is used. */
export function labelOf(url: string | undefined): string {
  if (url === undefined) return LOCAL;
  const { hostname, port, pathname } = new URL(url);
  const digest = pathname === "/" ? "" : sha256Hex(toUtf8(pathname)).slice(0, 8);
  const host = hostname === LOCAL ? `${LOCAL}_` : hostname.replace(/[^a-z\d.-]/g, "_");
  return [host, port, digest].filter(Boolean).join("_");
}

/** The local chain is nobody else's, so its record lives and ends with it. */
export function recordPath(dataFolder: string, label: string): string {
  return label === LOCAL ? join(dataFolder, "steps.json") : join(FOLDER, `${label}.json`);
}

/** The records that exist, with this label's own first. */
export function recordPaths(dataFolder: string, label: string): string[] {
  const files = existsSync(FOLDER) ? withFileErrors("read", FOLDER, () => readdirSync(FOLDER)) : [];
  const others = files.filter((file) => /^[^.].*\.json$/.test(file)).sort();
  const paths = [
    recordPath(dataFolder, label),
    ...others.map((file) => join(FOLDER, file)),
    recordPath(dataFolder, LOCAL),
  ];
  return [...new Set(paths)].filter((path) => existsSync(path));
}

function asDigits(value: unknown, path: string): string {
  const isDigits = typeof value === "string" && /^(?:0|[1-9]\d{0,19})$/.test(value);
  return isDigits ? value : mismatch(path, "digits in a string", value);
}

function asBytes(value: unknown, path: string): string {
  const text = asString(value, path);
  try {
    fromBase64url(text);
    return text;
  } catch {
    return mismatch(path, "base64url", text);
  }
}

function toResult(json: unknown, path: string): Result {
  const { gas_used, return_value, logs } = asObject(json, path);
  return {
    gas_used: asDigits(gas_used, `${path}.gas_used`),
    return_value: asBytes(return_value, `${path}.return_value`),
    logs: asArray(logs, `${path}.logs`).map((log, at) => {
      const place = `${path}.logs[${at}]`;
      const { topic, value } = asObject(log, place);
      return { topic: asBytes(topic, `${place}.topic`), value: asBytes(value, `${place}.value`) };
    }),
  };
}

/** The fields come in one order, so that writing a record again changes only what is new. */
function toStep(json: unknown, path: string): Step {
  const fields = asObject(json, path);
  type Check<T> = (value: unknown, path: string) => T;
  const required = <T>(name: string, check: Check<T>): T => check(fields[name], `${path}.${name}`);
  const optional = <T>(name: string, check: Check<T>): T | undefined =>
    fields[name] === undefined ? undefined : required(name, check);
  const isDeploy = fields.target === undefined;
  const ofDeploy = <T>(name: string, check: Check<T>): T | undefined =>
    isDeploy ? required(name, check) : undefined;
  const step = {
    from: required("from", checkAddress),
    address: ofDeploy("address", checkAddress),
    wasm_hash: ofDeploy("wasm_hash", asString),
    target: optional("target", checkAddress),
    method: (isDeploy ? optional : required)("method", asString),
    arguments: optional("arguments", (list, at) => asArray(list, at).map((it) => asBytes(it, at))),
    amount: optional("amount", asDigits),
    hash: required("hash", checkAddress),
    nonce: required("nonce", asDigits),
    ticket: optional("ticket", asString),
    result: optional("result", toResult),
    abi: ofDeploy("abi", (abi) => checkAbi(abi)),
  };
  if ((step.ticket === undefined) !== (step.result === undefined)) return step;
  throw new PchainError(printable(`${path} must have either a ticket or a result.`));
}

function toRecord(json: unknown): ScriptRecord {
  const { version, nodes, url, block, steps } = asObject(json, "The file");
  checkVersion(version, "version", VERSION);
  const { height, hash } = asObject(block, "block");
  const entries = Object.entries(asObject(steps, "steps"));
  return {
    nodes: asArray(nodes, "nodes").map((node) => asString(node, "Each of nodes")),
    url: url === undefined ? undefined : asString(url, "url"),
    block: { height: asDigits(height, "block.height"), hash: checkAddress(hash, "block.hash") },
    steps: new Map(entries.map(([name, step]) => [name, toStep(step, `steps[${quote(name)}]`)])),
  };
}

export function readRecord(path: string): ScriptRecord {
  const lines = readTextFile(path).split("\n");
  const conflict = lines.findIndex((line) => /^(?:<{7}|={7}|>{7})/.test(line));
  if (conflict < 0) return readJsonFile(path, toRecord, Number);
  throw new PchainError(
    `${printable(path)}:${conflict + 1} has a merge conflict. Keep the steps of both sides, since both were sent, and the block that is higher.`,
  );
}

export function writeRecord(path: string, { nodes, url, block, steps }: ScriptRecord): void {
  const entries = [...steps].map(([name, step]) => [name, toStep(step, name)]);
  const json = { version: VERSION, nodes, url, block, steps: Object.fromEntries(entries) };
  replaceFile(path, `${JSON.stringify(json, null, 2)}\n`);
}

/** The record of the network that a node was last found to be on. No node is asked. */
export function findRecord(dataFolder: string, label: string): ScriptRecord | undefined {
  const own = recordPath(dataFolder, label);
  if (existsSync(own)) return readRecord(own);
  for (const path of recordPaths(dataFolder, label)) {
    try {
      const record = readRecord(path);
      if (record.nodes.includes(label)) return record;
    } catch (error) {
      // Another network's damaged record must not stop work on this one.
      if (!(error instanceof PchainError)) throw error;
    }
  }
  return undefined;
}
