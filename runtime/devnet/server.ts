// A node's HTTP server: it listens, turns foreign pages away, and hands each request to its route.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { ForkError } from "../chain/fork.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import { isLoopback } from "../rpc/locality.js";
import { HINTS_HEADER } from "../rpc/node-hints.js";
import { REASON_HEADER } from "../rpc/routes.js";
import { controlRoute } from "./control-route.js";
import { ControlError } from "./controls.js";
import type { DevelopmentNode } from "./development-node.js";
import { isFaultOfTransaction } from "./fill-block.js";
import { type Access, guardExtra, guardRpc } from "./guard.js";
import { type ExtraRoute, Refusal, sendText } from "./http.js";
import { respondToRpc } from "./rpc-route.js";

const DEFAULT_HOST = "127.0.0.1";
/** Where this machine finds a server that listens on all of its addresses. */
const LOOPBACK_OF: Record<string, string> = { "0.0.0.0": DEFAULT_HOST, "::": "::1" };

const MAX_CONNECTIONS = 1024;
const REQUEST_TIMEOUT_MS = 30_000;
/** Node looks for late requests only this often, by default every 30 s. */
const TIMEOUT_CHECK_MS = 250;

export interface ServerOptions extends Partial<Omit<Access, "isExposed">> {
  /** 0 takes any free port. */
  port: number;
  /** The address or name to listen on. */
  host?: string;
  routes?: readonly ExtraRoute[];
  /** How long a request may take to arrive. */
  requestTimeoutMs?: number;
  /** For a fault of the node itself, which its client sees as status 500. */
  onError?(error: unknown): void;
}

export interface RunningServer {
  /** As this machine reaches it. */
  url: string;
  /** Whether other machines can connect. */
  isExposed: boolean;
  close(): Promise<void>;
}

function allowPreflight({ headers }: IncomingMessage, response: ServerResponse): void {
  response.writeHead(204, {
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "content-type",
    "access-control-allow-private-network": "true",
  });
  response.end();
}

async function respond(
  node: DevelopmentNode,
  routes: readonly ExtraRoute[],
  access: Access,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method, url = "/", headers } = request;
  // Clients join a base URL and a name with a slash, whether or not the base ends in one.
  const path = url.split("?")[0]!.replace(/^\/+/, "/");
  const extra = routes.find(({ prefix }) => `${path}/`.startsWith(`${prefix}/`));
  response.setHeader("vary", "origin").setHeader("x-content-type-options", "nosniff");
  (extra ? guardExtra : guardRpc)(request, access);
  if (headers.origin !== undefined) {
    response.setHeader("access-control-allow-origin", headers.origin);
    response.setHeader("access-control-expose-headers", `${REASON_HEADER}, ${HINTS_HEADER}`);
  }
  if (method === "OPTIONS") return allowPreflight(request, response);
  await (extra
    ? extra.respond(request, response, path)
    : respondToRpc(node, request, response, path));
}

function refusalOf(error: unknown, { onError }: ServerOptions): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof ForkError) return new Refusal(502, error.message);
  if (error instanceof ControlError) return new Refusal(422, error.message);
  // A view that meets a local limit has no receipt that the network would agree with.
  if (isFaultOfTransaction(error)) return new Refusal(422, error.message);
  onError?.(error);
  return new Refusal(500, error instanceof PchainError ? error.message : "The node failed.");
}

function listen(server: Server, host: string, port: number): Promise<AddressInfo> {
  return new Promise((resolve, reject) => {
    server.listen(port, host, () => resolve(server.address() as AddressInfo));
    server.once("error", ({ code }: NodeJS.ErrnoException) => {
      const cause = code === "EADDRINUSE" ? "it is in use" : code;
      const message =
        code === "EADDRINUSE" || code === "EACCES"
          ? `Cannot listen on port ${port}: ${cause}. Choose another --port.`
          : `Cannot listen on ${quote(host)}: ${cause}. Give --host an address of this machine, or 0.0.0.0 for all of them.`;
      reject(new PchainError(message));
    });
  });
}

function urlOf(host: string, port: number): URL {
  // A URL has no place for an IPv6 address's zone.
  return new URL(`http://${isIPv6(host) ? `[${host.split("%")[0]}]` : host}:${port}`);
}

export async function serve(node: DevelopmentNode, options: ServerOptions): Promise<RunningServer> {
  const { host = DEFAULT_HOST, allowedOrigins = [], allowedHosts = [] } = options;
  const routes = [controlRoute(node), ...(options.routes ?? [])];
  const server = createServer({
    requestTimeout: options.requestTimeoutMs ?? REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: TIMEOUT_CHECK_MS,
  });
  server.maxConnections = MAX_CONNECTIONS;
  const { address, port } = await listen(server, host, options.port);
  const isExposed = !isLoopback(urlOf(address, port));
  const { hostname } = urlOf(LOOPBACK_OF[address] ?? host, port);
  const access = { allowedOrigins, allowedHosts: [...allowedHosts, hostname], isExposed };
  server.on("request", (request, response) => {
    respond(node, routes, access, request, response).catch((error: unknown) => {
      const { status, message } = refusalOf(error, options);
      if (response.headersSent) response.destroy();
      else sendText(response, status, message);
    });
  });
  return {
    url: `http://${hostname}:${port}`,
    isExposed,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
