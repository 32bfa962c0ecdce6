// Calls a node's RPCs over HTTP.
import { describeFailure, exchange } from "#platform/http";
import type { HttpRequest, HttpResponse } from "../platform/types.js";
import { concatBytes } from "../protocol/bytes.js";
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

async function ask(request: HttpRequest): Promise<{ response: HttpResponse; bytes: Uint8Array }> {
  const response = await exchange(request);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new Error(`the reply is over ${MAX_REPLY_BYTES} bytes`);
    chunks.push(chunk);
  }
  return { response, bytes: concatBytes(chunks) };
}

/** A reason that is badly encoded is still worth showing. */
function decodeReason(header: string): string {
  try {
    return decodeURIComponent(header);
  } catch {
    return header;
  }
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
    const exchanged = ask({ url, body, isRepeatable: name !== "submit_transaction", signal });
    const { response, bytes } = await exchanged.catch((error: unknown) => {
      if (signal.aborted) throw new RpcError(`${node} did not answer in ${timeoutMs / 1000} s.`);

      throw new RpcError(`Cannot reach ${node}: ${describeFailure(error)}. Is the node running?`);
    });
    const { status } = response;
    if (status !== 200) {
      const text = printable(new TextDecoder().decode(bytes.subarray(0, MAX_QUOTED_LENGTH)).trim());
      throw new RpcError(`${node} answered ${name} with status ${status}. ${text}`, status);
    }
    try {
      const reason = response.header(REASON_HEADER);
      const reply = deserialize(codecs.response, bytes);
      return reason ? { ...reply, reason: printable(decodeReason(reason)) } : reply;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new RpcError(
        `${node} did not answer ${name} as a ParallelChain node does. ${error.message}`,
      );
    }
  };
}
