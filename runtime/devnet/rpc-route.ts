// The network's RPC API over HTTP.
import type { IncomingMessage, ServerResponse } from "node:http";
import { deserialize, serialize } from "../protocol/codec.js";
import { DecodeError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import type { RpcName } from "../rpc/messages.js";
import { HINTS_HEADER, writeHints } from "../rpc/node-hints.js";
import { DEVELOPMENT_GREETING, MAX_TRANSACTION_BYTES } from "../rpc/routes.js";
import { pathOf, REASON_HEADER, type Route, ROUTES } from "../rpc/routes.js";
import type { DevelopmentNode } from "./development-node.js";
import { answer } from "./handlers.js";
import { readBody, Refusal, requirePost, sendText } from "./http.js";

const MAX_QUERY_BYTES = 2 ** 20;
const MAX_REASON_LENGTH = 1000;

const PATHS = new Map(
  (["v2", "v1"] as const).flatMap((route) =>
    (Object.keys(ROUTES.v1) as RpcName[]).map((name) => [pathOf(name, route), { name, route }]),
  ),
);

function callRpc<Name extends RpcName>(
  node: DevelopmentNode,
  { name, route }: { name: Name; route: Protocol },
  body: Uint8Array,
  response: ServerResponse,
): void {
  const codecs: Route<Name> = ROUTES[route][name];
  let request;
  try {
    request = deserialize(codecs.request, body);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new Refusal(400, `The body is not the Borsh of a ${name} request. ${error.message}`);
  }
  const reply = answer(node, name, request, route);
  const bytes = serialize(codecs.response, reply);
  if (reply.reason) {
    // Going through bytes mends a surrogate pair that the cut has broken.
    const reason = Buffer.from(reply.reason.slice(0, MAX_REASON_LENGTH)).toString();
    response.setHeader(REASON_HEADER, encodeURIComponent(reason));
  }
  if (reply.hints) response.setHeader(HINTS_HEADER, writeHints(reply.hints));
  response.setHeader("content-type", "application/octet-stream").end(bytes);
}

export async function respondToRpc(
  node: DevelopmentNode,
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
): Promise<void> {
  if (path === "/") return sendText(response, 200, DEVELOPMENT_GREETING);
  const rpc = PATHS.get(path);
  if (!rpc) throw new Refusal(404, `There is no RPC ${quote(path)}.`);
  if (request.method !== "GET" || rpc.name !== "highest_committed_block") {
    requirePost(request, response, path);
  }
  const maxBytes = rpc.name === "submit_transaction" ? MAX_TRANSACTION_BYTES : MAX_QUERY_BYTES;
  callRpc(node, rpc, await readBody(request, maxBytes), response);
}
