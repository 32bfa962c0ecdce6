// From a request below /explorer to a file of the page, or to one of `replies/` as JSON.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import { type ExtraRoute, readBody, Refusal, requirePost } from "../runtime/devnet/http.js";
import { quote } from "../runtime/protocol/text.js";
import { sendAsset } from "./assets.js";
import { Catalogue, type NameSources } from "./catalogue.js";
import { ChainIndex } from "./chain-index.js";
import { account, accounts, code, contracts } from "./replies/accounts.js";
import { profile, trace } from "./replies/analysis.js";
import { block, blocks, overview, status, transactions, waiting } from "./replies/lists.js";
import { call, methods } from "./replies/methods.js";
import { search } from "./replies/search.js";
import { deposits, pool, staking } from "./replies/staking.js";
import { collection, rawStorage, storage } from "./replies/storage.js";
import { place, transaction } from "./replies/transaction.js";
import { Query } from "./query.js";
import { Scene } from "./scene.js";

const API = "/api/";
const MAX_CALL_BYTES = 2 ** 20;

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
    "require-trusted-types-for 'script'; trusted-types 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

const READS = new Map<string, (scene: Scene, query: Query) => object>(
  Object.entries({
    ...{ status, overview, blocks, block, transactions, waiting, search },
    ...{ place, transaction, trace, profile },
    ...{ accounts, contracts, account, code, methods, storage, collection, rawStorage },
    ...{ staking, pool, deposits },
  }),
);

/** These look at what the chain has held, and the others answer without waiting for that. */
const NEEDS_INDEX: unknown[] = [
  overview,
  transactions,
  search,
  accounts,
  contracts,
  account,
  staking,
  deposits,
];

function sendJson(response: ServerResponse, reply: object): void {
  response.setHeader("content-type", "application/json").end(JSON.stringify(reply));
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const body = await readBody(request, MAX_CALL_BYTES);
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new Refusal(400, "The body is not JSON.");
  }
}

/** Its `path` is what follows /explorer. */
export function responder(node: DevelopmentNode, sources: NameSources): ExtraRoute["respond"] {
  const index = new ChainIndex(node);
  const catalogue = new Catalogue(node, sources);

  return async (request, response, path) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    const name = path.startsWith(API) ? path.slice(API.length) : undefined;
    const scene = (): Scene => new Scene(node, index, catalogue.read(request.socket.localPort));
    if (name === "call") {
      requirePost(request, response, path);
      const body = await readJson(request);
      const result = call(scene(), body);
      if (!("signer" in result)) return sendJson(response, result);
      node.submit(result);
      return sendJson(response, { hash: result.hash });
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      response.setHeader("allow", "GET, HEAD");
      throw new Refusal(405, "Read the explorer with GET.");
    }
    if (name === undefined) return sendAsset(response, path);
    const read = READS.get(name);
    if (!read) throw new Refusal(404, `The explorer has no route ${quote(name)}.`);
    if (NEEDS_INDEX.includes(read)) await index.build();
    sendJson(response, read(scene(), new Query(request.url!)));
  };
}
