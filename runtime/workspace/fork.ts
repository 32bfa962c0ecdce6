// Opens a fork in Node: from a node, from a saved file, or from both.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { existsSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { resolve } from "node:path";
import { fundedAccounts } from "../chain/accounts.js";
import { type Fork, ForkError, type ForkOptions } from "../chain/fork.js";
import { genesisValidator, treasury } from "../chain/genesis.js";
import { BlockingModule } from "../platform/node/blocking.js";
import { PchainError } from "../protocol/errors.js";
import { asObject, asString, isObject, mismatch } from "../protocol/json-shape.js";
import { printable } from "../protocol/text.js";
import { ForkRecord } from "../rpc/fork-record.js";
import { ForkedOrigin, type ForkSource } from "../rpc/forked-origin.js";
import { displayUrl, parseHttpUrl } from "../rpc/locality.js";
import { type Answer, type Endpoint, type Question, readStart } from "../rpc/origin-reader.js";
import { NETWORK_ADDRESS } from "../state/network-account.js";
import { ForkFile } from "./fork-file.js";

/** Each request has a timeout of its own. This is for a thread that has died. */
const MAX_WAIT_MS = 300_000;
const SERVED_REQUESTS = "http.server.request.start";
const OWN_THREAD =
  "A fork blocks its thread while it reads, so its origin, and any gateway to it, must run in another process.";

let reader: BlockingModule<Question, Answer> | undefined;

/** A thread runs only JavaScript, so the source and the bundled command use the built file too. */
function readerModule(): URL {
  const path = "dist/runtime/rpc/origin-reader.js";
  const candidates = ["../../", "../../../"].map((up) => new URL(up + path, import.meta.url));
  const found = candidates.find((url) => existsSync(url));
  if (found) return found;
  throw new PchainError(`It needs ${path} of pchain-as. Keep that package out of your bundle.`);
}

function askBlocking(question: Question): Answer {
  const result = (reader ??= new BlockingModule(readerModule())).ask(question, MAX_WAIT_MS);
  if ("value" in result) return result.value;
  const hint = result.failure.includes("did not answer in") ? ` ${OWN_THREAD}` : "";
  throw new PchainError(result.failure + hint);
}

/** The first read does not block, so it can find out whether this very thread answers it. */
async function readFirst(endpoint: Endpoint): Promise<ForkRecord> {
  const url = parseHttpUrl(endpoint.url);
  let isOwn = false;
  const notice = (message: unknown): void => {
    isOwn ||= (message as { request: IncomingMessage }).request.headers.host === url.host;
  };
  const development = fundedAccounts().map(({ address }) => address);
  const accounts = [...development, genesisValidator(), treasury(), NETWORK_ADDRESS];
  subscribe(SERVED_REQUESTS, notice);
  try {
    const { protocol, header, snapshot } = await readStart(endpoint, accounts);
    if (isOwn) throw new PchainError(`This very thread serves it. ${OWN_THREAD}`);
    const record = new ForkRecord(protocol, header);
    record.add({ accounts, storageKeys: [] }, snapshot);
    return record;
  } catch (cause) {
    if (!(cause instanceof PchainError)) throw cause;
    throw new ForkError(`Cannot fork ${displayUrl(url)}. ${cause.message.trim()}`, { cause });
  } finally {
    unsubscribe(SERVED_REQUESTS, notice);
  }
}

function checkForkOptions(given: string | ForkOptions): ForkOptions {
  const options = typeof given === "string" ? { url: given } : given;
  if (!isObject(options)) mismatch("The option fork", "a URL or an object", options);
  const { url, file, timeout } = asObject(options, "The option fork", ["url", "file", "timeout"]);
  if (url === undefined && file === undefined) {
    throw new PchainError("The option fork needs a url, a file, or both.");
  }
  if (url !== undefined) parseHttpUrl(asString(url, "fork.url"));
  if (file !== undefined && !asString(file, "fork.file")) mismatch("fork.file", "a path", file);
  if (timeout !== undefined && !(Number.isInteger(timeout) && (timeout as number) > 0)) {
    mismatch("fork.timeout", "whole milliseconds", timeout);
  }
  return options;
}

/** With a file that exists, nothing connects until something is read that the file lacks. */
export async function openFork(
  options: string | ForkOptions,
  warn = (warning: string): void => console.warn(`warning: ${warning}`),
): Promise<Fork> {
  const { url, file: name, timeout } = checkForkOptions(options);
  // The program may change its folder before the next save.
  const path = name && resolve(name);
  let file = path ? ForkFile.open(path, warn) : undefined;
  let record = file?.record;
  if (!record) {
    if (!url) {
      throw new ForkError(`There is no saved fork at ${printable(path!)}. To make it, give a url.`);
    }
    record = await readFirst({ url, timeout });
    if (path) ({ record } = file = ForkFile.create(path, record, warn));
  }
  const ask: ForkSource["ask"] = (question) => {
    if (url) return askBlocking({ ...question, endpoint: { url, timeout } });
    throw new PchainError(
      `${printable(path!)} does not hold it. To add it, run once with the origin's url as well.`,
    );
  };
  return new ForkedOrigin(record, { url: url && displayUrl(parseHttpUrl(url)), ask, file, warn });
}
