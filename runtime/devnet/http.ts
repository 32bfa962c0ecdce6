// What every route of the node's server needs: reading a body, and refusing.
import type { IncomingMessage, ServerResponse } from "node:http";

/** How long a refused upload is still read, so that its sender gets to see the refusal. */
const LINGER_MS = 2000;

/** Answers a path and all below it. It is asked only once the request has passed `guard.ts`. */
export interface ExtraRoute {
  /** Such as "/explorer". */
  prefix: string;
  /** `path` is the whole of it, without the query. What changes anything must insist on POST. */
  respond(request: IncomingMessage, response: ServerResponse, path: string): void | Promise<void>;
}

/** Thrown by a route, it becomes a reply in plain text. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

export function requirePost(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
): void {
  if (request.method === "POST") return;
  response.setHeader("allow", "POST");
  throw new Refusal(405, `Call ${path} with POST.`);
}

export function readBody(request: IncomingMessage, maxBytes: number): Promise<Uint8Array> {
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
