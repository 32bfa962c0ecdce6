import type { IncomingMessage } from "node:http";
import type { HttpFailure, HttpRequest, HttpResponse } from "../types.js";

/**
 * A node may have closed a kept connection while this process was too busy to notice. A question is
 * then asked again. What must not be repeated gets a new connection instead.
 */
export async function exchange({
  url,
  body,
  isRepeatable,
  signal,
}: HttpRequest): Promise<HttpResponse> {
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
  return {
    status: response.statusCode!,
    header: (name) => response.headers[name]?.toString(),
    body: response,
  };
}

/** Why `exchange`, or the reading of its body, failed. */
export function describeFailure(error: unknown): HttpFailure {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code !== "ECONNREFUSED") return { text: `${code ?? message}.`, kind: "dropped" };
  return { text: "nothing is listening there. Is the node running?", kind: "undelivered" };
}
