// Calls a node's RPCs over HTTP.
import type { IncomingMessage } from "node:http";
import { unescape } from "node:querystring";
import { deserialize, serialize } from "../protocol/codec.js";
import { DecodeError, PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import { displayUrl } from "./locality.js";
import type { Reply, Requests, Rpc, RpcName } from "./messages.js";
import { pathOf, REASON_HEADER, type Route, ROUTES } from "./routes.js";

const MAX_REPLY_BYTES = 128 * 2 ** 20;
const MAX_QUOTED_LENGTH = 300;

/** A node could not be reached, or did not answer as the protocol says. */
export class RpcError extends PchainError {
  constructor(
    message: string,
    /** The HTTP status, if there was an answer and it was not 200. */
    readonly status?: number,
  ) {
    super(message);
  }
}

/**
 * A node may have closed a kept connection while this process was too busy to notice. A question is
 * then asked again. What must not be repeated gets a new connection instead.
 */
async function exchange(
  url: URL,
  body: Uint8Array | undefined,
  isRepeatable: boolean,
  signal: AbortSignal,
): Promise<{ response: IncomingMessage; bytes: Buffer }> {
  // Not `fetch`, which takes longer to load than a local node takes to answer.
  const { request } = await (url.protocol === "https:"
    ? import("node:https")
    : import("node:http"));
  const headers = body && { "content-type": "application/octet-stream" };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const send = (agent: false | undefined): void => {
      const sent = request(url, { method: body ? "POST" : "GET", headers, signal, agent }, resolve);
      const onError = (error: NodeJS.ErrnoException): void => {
        const wasClosed = sent.reusedSocket && ["ECONNRESET", "EPIPE"].includes(error.code ?? "");
        if (wasClosed) send(false);
        else reject(error);
      };
      sent.on("error", onError).end(body);
    };
    send(isRepeatable ? undefined : false);
  });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new Error(`the reply is over ${MAX_REPLY_BYTES} bytes`);
    chunks.push(chunk);
  }
  return { response, bytes: Buffer.concat(chunks) };
}

/** No transaction is sent twice, and no redirect is followed. */
export function httpRpc(base: URL, timeoutMs: number): Rpc {
  const node = displayUrl(base);
  return async <Name extends RpcName>(
    name: Name,
    request: Requests[Name],
    route: Protocol = "v1",
  ): Promise<Reply<Name>> => {
    const codecs: Route<Name> = ROUTES[route][name];
    const body =
      name === "highest_committed_block" ? undefined : serialize(codecs.request, request);
    const url = new URL(base);
    url.pathname = base.pathname.replace(/\/+$/, "") + pathOf(name, route);
    const signal = AbortSignal.timeout(timeoutMs);
    const exchanged = exchange(url, body, name !== "submit_transaction", signal);
    const { response, bytes } = await exchanged.catch((error: unknown) => {
      const { code, message } = error as NodeJS.ErrnoException;
      if (signal.aborted) throw new RpcError(`${node} did not answer in ${timeoutMs / 1000} s.`);
      const cause = code === "ECONNREFUSED" ? "nothing is listening there" : (code ?? message);
      throw new RpcError(`Cannot reach ${node}: ${cause}. Is the node running?`);
    });
    const { statusCode, headers } = response;
    if (statusCode !== 200) {
      const text = printable(bytes.toString("utf8", 0, MAX_QUOTED_LENGTH).trim());
      throw new RpcError(`${node} answered ${name} with status ${statusCode}. ${text}`, statusCode);
    }
    try {
      const reason = headers[REASON_HEADER];
      const reply = deserialize(codecs.response, bytes);
      return reason ? { ...reply, reason: printable(unescape(String(reason))) } : reply;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new RpcError(
        `${node} did not answer ${name} as a ParallelChain node does. ${error.message}`,
      );
    }
  };
}
