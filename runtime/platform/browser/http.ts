import type { HttpFailure, HttpRequest, HttpResponse } from "../types.js";

/** Not every browser can iterate a stream. */
async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const reader = body.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

/** The browser keeps the connections, so it alone decides what becomes of a closed one. */
export async function exchange(request: HttpRequest): Promise<HttpResponse> {
  const { url, body, isRepeatable, signal } = request;
  const headers: Record<string, string> = body
    ? { "content-type": "application/octet-stream" }
    : {};
  // `fetch` refuses a URL that holds a password. `unescape` gives the bytes that `btoa` wants.
  if (url.username || url.password) {
    headers.authorization = `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
  }
  const response = await fetch(url.origin + url.pathname, {
    method: body ? "POST" : "GET",
    headers,
    body: body as Uint8Array<ArrayBuffer> | undefined,
    signal,
    cache: "no-store",
  });
  // A page is not shown which redirect it was, and after a 303 the node has acted on the request.
  if (!isRepeatable && response.redirected && !response.ok) {
    throw new Error(`it redirects to a page with status ${response.status}`);
  }
  return {
    status: response.status,
    header: (name) => response.headers.get(name) ?? undefined,
    body: chunksOf(response),
  };
}

/** A page is not told whether the node was missing, refused its origin, or was never asked. */
export function describeFailure(error: unknown): HttpFailure {
  const { name, message } = error as Error;
  if (name !== "TypeError") return { text: `${message}.`, kind: "other" };
  const text =
    "nothing answers there, or it does not allow this page's origin. Is the node running? The page's own connect-src may also forbid it, and an https: page needs an https: node.";
  return { text, kind: "dropped" };
}
