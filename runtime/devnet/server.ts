// A node's RPC API over HTTP, on this machine only.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { deserialize, serialize } from "../protocol/codec.js";
import { DecodeError, PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import { isLoopback } from "../rpc/locality.js";
import type { RpcName } from "../rpc/messages.js";
import { DEVELOPMENT_GREETING, MAX_TRANSACTION_BYTES } from "../rpc/routes.js";
import { pathOf, REASON_HEADER, type Route, ROUTES } from "../rpc/routes.js";
import type { DevelopmentNode } from "./development-node.js";
import { isFaultOfTransaction } from "./fill-block.js";
import { answer } from "./handlers.js";

const HOST = "127.0.0.1";

const MAX_QUERY_BYTES = 2 ** 20;
const MAX_REASON_LENGTH = 1000;
const MAX_CONNECTIONS = 1024;
const REQUEST_TIMEOUT_MS = 30_000;
/** How long a refused upload is still read, so that its sender gets to see the refusal. */
const LINGER_MS = 2000;

const PATHS = new Map(
  (["v2", "v1"] as const).flatMap((route) =>
    (Object.keys(ROUTES.v1) as RpcName[]).map((name) => [pathOf(name, route), { name, route }]),
  ),
);

export interface ServerOptions {
  /** 0 takes any free port. */
  port: number;
  /** Besides those of this machine. */
  allowedOrigins?: readonly string[];
  /** For a fault of the node itself, which its client sees as status 500. */
  onError?(error: unknown): void;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

function readBody(request: IncomingMessage, maxBytes: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => {
      request.removeAllListeners("data").resume();
      setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
      reject(new Refusal(413, `The body is larger than the limit of ${maxBytes} bytes.`));
    };
    if (Number(request.headers["content-length"]) > maxBytes) return refuse();
    const chunks: Buffer[] = [];
    let size = 0;
    request
      .on("data", (chunk: Buffer) =>
        (size += chunk.length) > maxBytes ? refuse() : chunks.push(chunk),
      )
      .on("end", () => resolve(Buffer.concat(chunks)))
      .on("error", () => reject(new Refusal(400, "The request was cut short.")));
  });
}

/** Whether a page from `origin` may call the node. `allowed` holds origins, or "*". */
function isAllowedOrigin(origin: string, allowed: readonly string[]): boolean {
  if (allowed.includes("*") || allowed.includes(origin)) return true;
  if (!URL.canParse(origin)) return false;
  const url = new URL(origin);
  // Browsers keep all of *.localhost on this machine.
  return /^https?:$/.test(url.protocol) && (isLoopback(url) || url.hostname.endsWith(".localhost"));
}

/** CORS alone would hide the reply from a foreign page, but still let it send a transaction. */
function checkOrigin(
  request: IncomingMessage,
  response: ServerResponse,
  allowed: readonly string[],
): void {
  const { origin } = request.headers;
  response.setHeader("vary", "origin").setHeader("x-content-type-options", "nosniff");
  if (origin === undefined) return;
  if (!isAllowedOrigin(origin, allowed)) {
    throw new Refusal(403, `To let ${quote(origin)} call this node, start it with --allow-origin.`);
  }
  response.setHeader("access-control-allow-origin", origin);
  response.setHeader("access-control-expose-headers", REASON_HEADER);
}

function allowPreflight({ headers }: IncomingMessage, response: ServerResponse): void {
  response.writeHead(204, {
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "content-type",
    "access-control-allow-private-network": "true",
  });
  response.end();
}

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
  response.setHeader("content-type", "application/octet-stream").end(bytes);
}

async function respond(
  node: DevelopmentNode,
  { allowedOrigins = [] }: ServerOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  checkOrigin(request, response, allowedOrigins);
  const { method, url = "/" } = request;
  if (method === "OPTIONS") return allowPreflight(request, response);
  // Clients join a base URL and a name with a slash, whether or not the base ends in one.
  const path = url.split("?")[0]!.replace(/^\/+/, "/");
  if (path === "/") return sendText(response, 200, DEVELOPMENT_GREETING);
  const rpc = PATHS.get(path);
  if (!rpc) throw new Refusal(404, `There is no RPC ${quote(path)}.`);
  if (method !== "POST" && !(method === "GET" && rpc.name === "highest_committed_block")) {
    response.setHeader("allow", "POST");
    throw new Refusal(405, `Call ${path} with POST.`);
  }
  const maxBytes = rpc.name === "submit_transaction" ? MAX_TRANSACTION_BYTES : MAX_QUERY_BYTES;
  callRpc(node, rpc, await readBody(request, maxBytes), response);
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.listen(port, HOST, resolve).once("error", (error: NodeJS.ErrnoException) => {
      const cause = error.code === "EADDRINUSE" ? "it is in use" : error.code;
      reject(new PchainError(`Cannot listen on port ${port}: ${cause}. Choose another --port.`));
    });
  });
}

export async function serve(node: DevelopmentNode, options: ServerOptions): Promise<RunningServer> {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    respond(node, options, request, response).catch((error: unknown) => {
      if (error instanceof Refusal) return sendText(response, error.status, error.message);
      // A view that meets a local limit has no receipt that the network would agree with.
      if (isFaultOfTransaction(error)) return sendText(response, 422, error.message);
      options.onError?.(error);
      sendText(response, 500, error instanceof PchainError ? error.message : "The node failed.");
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  await listen(server, options.port);
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
