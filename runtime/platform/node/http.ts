import type { ClientRequest, IncomingMessage } from "node:http";
import type { RequestOptions } from "node:https";
import type { HttpFailure, HttpRequest, HttpResponse } from "../types.js";

/** The most that nginx takes by default. A larger body waits until the server has seen its size. */
const LARGE_BODY_BYTES = 2 ** 20;
/** Not every server answers `Expect`. */
const CONTINUE_WAIT_MS = 1000;

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|CERT_UNTRUSTED|INVALID_CA/;

async function throughProxy({ url, signal }: HttpRequest, proxy: URL): Promise<RequestOptions> {
  if (url.protocol === "http:") {
    const { HttpProxyAgent } = await import("http-proxy-agent");
    return { agent: new HttpProxyAgent(proxy, { signal }) };
  }
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  const { checkServerIdentity } = await import("node:tls");
  const { hostOf } = await import("./proxy.js");
  return {
    agent: new HttpsProxyAgent(proxy, { signal }),
    // For a node that is given by its IP address, the agent would check the proxy's name instead.
    checkServerIdentity: (_, certificate) => checkServerIdentity(hostOf(url), certificate),
  };
}

/** A server that refuses a body which is already on its way hangs up, and its answer is lost. */
function sendWhenWelcome(request: ClientRequest, body: Uint8Array): void {
  const send = (): void => void (request.writableEnded || request.end(body));
  const timer = setTimeout(send, CONTINUE_WAIT_MS);
  request.once("continue", send).once("close", () => clearTimeout(timer));
  request.once("response", (response) => {
    clearTimeout(timer);
    response.once("end", () => request.destroy());
  });
}

/**
 * A node may have closed a kept connection while this process was too busy to notice. A question is
 * then asked again. What must not be repeated gets a new connection instead.
 */
async function send(request: HttpRequest, route?: RequestOptions): Promise<IncomingMessage> {
  const { url, body, isRepeatable, signal } = request;
  // Not `fetch`, which takes longer to load than a local node takes to answer.
  const http = await (url.protocol === "https:" ? import("node:https") : import("node:http"));
  // Given `Expect`, the agent of a plain HTTP proxy writes the headers twice.
  const canAsk = !route || url.protocol === "https:";
  const isLarge = canAsk && body !== undefined && body.length > LARGE_BODY_BYTES;
  const headers = body && {
    "content-type": "application/octet-stream",
    "content-length": body.length,
    ...(isLarge && { expect: "100-continue" }),
  };
  const options = { method: body ? "POST" : "GET", headers, signal };
  return new Promise((resolve, reject) => {
    const attempt = (agent: false | undefined): void => {
      const sent = http.request(url, { ...options, agent, ...route }, resolve);
      sent.on("error", (error: NodeJS.ErrnoException) => {
        const wasClosed = sent.reusedSocket && ["ECONNRESET", "EPIPE"].includes(error.code ?? "");
        if (wasClosed) attempt(false);
        else reject(error);
      });
      if (isLarge) sendWhenWelcome(sent, body);
      else sent.end(body);
    };
    attempt(isRepeatable ? undefined : false);
  });
}

export async function exchange(request: HttpRequest): Promise<HttpResponse> {
  const { isThisMachine, proxyFor } = await import("./proxy.js");
  const proxy = proxyFor(request.url);
  if (!proxy) return responseOf(await send(request));
  const via = `the proxy ${proxy.url.host} of ${proxy.variable}`;
  try {
    return responseOf(await send(request, await throughProxy(request, proxy.url)), via);
  } catch (error) {
    // A node on this machine does not depend on a proxy that has been switched off.
    const isOff = (error as NodeJS.ErrnoException).code === "ECONNREFUSED";
    if (isOff && isThisMachine(request.url)) return responseOf(await send(request));
    throw Object.assign(error as Error, { via });
  }
}

function responseOf(response: IncomingMessage, via?: string): HttpResponse {
  return {
    status: response.statusCode!,
    header: (name) => response.headers[name]?.toString(),
    body: response,
    via,
  };
}

function certificateProblem(code: string): string | undefined {
  if (UNTRUSTED.test(code)) {
    return `its certificate is not trusted (${code}). If you trust its issuer, set NODE_EXTRA_CA_CERTS to a PEM file of the issuer's certificate.`;
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return "its certificate is for another host. Use the name that it was issued for.";
  }
  if (!code.startsWith("CERT_")) return undefined;
  return `its certificate is not valid (${code}). Check this machine's clock, or have the certificate renewed.`;
}

/** Why `exchange`, or the reading of its body, failed. */
export function describeFailure(error: unknown): HttpFailure {
  const { code = "", message, syscall, via } = error as NodeJS.ErrnoException & { via?: string };
  const certificate = certificateProblem(code);
  if (certificate) return { text: certificate, kind: "undelivered" };
  if (message.includes("wrong version number")) {
    return { text: "it does not speak TLS. Try http:// in its URL.", kind: "other" };
  }
  const isRefused = code === "ECONNREFUSED";
  const isUnconnected = isRefused || syscall === "connect" || syscall === "getaddrinfo";
  const kind = isUnconnected ? "undelivered" : "dropped";
  if (via) {
    const text = `${code || message}, through ${via}. To do without it, add the node's host to NO_PROXY.`;
    return { text, kind };
  }
  const text = isRefused
    ? "nothing is listening there. Is the node running?"
    : `${code || message}.`;
  return { text, kind };
}
