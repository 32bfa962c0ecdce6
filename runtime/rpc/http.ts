// Calls a node's RPCs over HTTP.
import { describeFailure, exchange } from "#platform/http";
import type { HttpRequest, HttpResponse } from "../platform/types.js";
import { concatBytes } from "../protocol/bytes.js";
import { deserialize, serialize } from "../protocol/codec.js";
import { DecodeError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import { DroppedError, RpcError, UndeliveredError } from "./errors.js";
import { displayUrl } from "./locality.js";
import type { Reply, Requests, Rpc, RpcName } from "./messages.js";
import { HINTS_HEADER, readHints } from "./node-hints.js";
import { DEVELOPMENT_GREETING, pathOf, REASON_HEADER, type Route, ROUTES } from "./routes.js";

const MAX_REPLY_BYTES = 128 * 2 ** 20;
const MAX_QUOTED_LENGTH = 300;
const MAX_REDIRECTS = 10;
const ERROR_OF = { undelivered: UndeliveredError, dropped: DroppedError, other: RpcError };

interface Answer {
  response: HttpResponse;
  bytes: Uint8Array;
}

async function askOnce(request: HttpRequest): Promise<Answer> {
  const response = await exchange(request);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES)
      throw new RpcError(
        `The reply of ${displayUrl(request.url)} is over ${MAX_REPLY_BYTES} bytes.`,
      );
    chunks.push(chunk);
  }
  return { response, bytes: concatBytes(chunks) };
}

function redirectTarget(from: URL, location: string): URL {
  const refuse = (problem: string): never => {
    throw new UndeliveredError(`${displayUrl(from)} redirects to ${problem}.`);
  };
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol)) return refuse("something that is no HTTP URL");
  if (from.protocol === "https:" && to.protocol === "http:") {
    refuse(`${to.origin}, which is not encrypted. If you trust it, give that URL`);
  }
  // A password is for the server that it was given for.
  if (to.origin === from.origin) [to.username, to.password] = [from.username, from.password];
  return to;
}

/** Only 307 and 308 are followed: the others would turn a POST into a GET. */
async function follow(request: HttpRequest): Promise<Answer> {
  let { url } = request;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const answer = await askOnce({ ...request, url });
    const location = answer.response.header("location");
    if (![307, 308].includes(answer.response.status) || !location) return answer;
    url = redirectTarget(url, location);
  }
  throw new UndeliveredError(
    `${displayUrl(request.url)} redirects more than ${MAX_REDIRECTS} times. Check the URL.`,
  );
}

export async function ask(
  base: URL,
  path: string,
  request: Pick<HttpRequest, "body" | "isRepeatable">,
  timeoutMs: number,
  cancel?: AbortSignal,
): Promise<Answer> {
  cancel?.throwIfAborted();
  const url = new URL(base);
  url.pathname = base.pathname.replace(/\/+$/, "") + path;
  // Not `AbortSignal.any`, which in Node 20 leaks, and lets a timeout be collected.
  const controller = new AbortController();
  const [{ signal }, abort] = [controller, (): void => controller.abort()];
  const causes = [AbortSignal.timeout(timeoutMs), cancel];
  for (const cause of causes) cause?.addEventListener("abort", abort);
  try {
    return await follow({ ...request, url, signal });
  } catch (error) {
    if (error instanceof RpcError) throw error;
    const node = displayUrl(base);
    if (signal.aborted) throw new RpcError(`${node} did not answer in ${timeoutMs / 1000} s.`);
    const { text, kind } = describeFailure(error);
    throw new ERROR_OF[kind](`Cannot reach ${node}: ${printable(text)}`);
  } finally {
    for (const cause of causes) cause?.removeEventListener("abort", abort);
  }
}

/** A node that does not say so, for whatever reason, is taken for a real one. */
export async function greetsAsDevelopmentNode(base: URL, timeoutMs: number): Promise<boolean> {
  const request = { body: undefined, isRepeatable: true };
  const answer = await ask(base, "/", request, timeoutMs).catch(() => undefined);
  return new TextDecoder().decode(answer?.bytes).trim() === DEVELOPMENT_GREETING;
}

/** A reason that is badly encoded is still worth showing. */
function decodeReason(header: string): string {
  try {
    return decodeURIComponent(header);
  } catch {
    return header;
  }
}

/** No transaction is sent twice, unless the node redirects it. */
export function httpRpc(base: URL, timeoutMs: number, cancel?: AbortSignal): Rpc {
  const node = displayUrl(base);
  return async <Name extends RpcName>(
    name: Name,
    request: Requests[Name],
    route: Protocol = "v1",
  ): Promise<Reply<Name>> => {
    const codecs: Route<Name> = ROUTES[route][name];
    const body =
      name === "highest_committed_block" ? undefined : serialize(codecs.request, request);
    const isRepeatable = name !== "submit_transaction";
    const { response, bytes } = await ask(
      base,
      pathOf(name, route),
      { body, isRepeatable },
      timeoutMs,
      cancel,
    );
    const { status } = response;
    if (status !== 200) {
      const text = printable(new TextDecoder().decode(bytes.subarray(0, MAX_QUOTED_LENGTH)).trim());
      const via = response.via ? `, or ${response.via},` : "";
      throw new RpcError(`${node}${via} answered ${name} with status ${status}. ${text}`, status);
    }
    try {
      const reason = response.header(REASON_HEADER);
      const hints = readHints(response.header(HINTS_HEADER));
      const reply = { ...deserialize(codecs.response, bytes), ...(hints && { hints }) };
      return reason ? { ...reply, reason: printable(decodeReason(reason)) } : reply;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new RpcError(
        `${node} did not answer ${name} as a ParallelChain node does. ${error.message}`,
        undefined,
        { cause: error },
      );
    }
  };
}
