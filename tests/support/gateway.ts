// A gateway on loopback that stands in front of a node and misbehaves as it is told to.
import { Agent, createServer, request as httpRequest } from "node:http";
import { onTestFinished } from "vitest";

export interface Fault {
  /** Answers with this status, with 200 and these bytes, or by breaking the connection. */
  status?: number;
  body?: Uint8Array | string;
  drop?: boolean;
  /** Does so only after the node has had the request. */
  forward?: boolean;
  /** Does so at once, and hands the request to the node when this many more have come. */
  delay?: number;
  /** Gives the reply that the same request got this many changes ago. */
  stale?: number;
  /** Says that a transaction was accepted, whatever the node says. */
  accept?: boolean;
  /** Hands the request to the node twice, and gives the second reply. */
  twice?: boolean;
}

/** `name` is the RPC's, without /v2. It is "" for `GET /`. */
export type Chooser = (request: {
  name: string;
  path: string;
}) => Fault | undefined | Promise<Fault | undefined>;

/** A reply whose one Option is None: no receipt, or no error. */
const NONE = Buffer.of(0);

export async function startGateway(nodeUrl: string, choose: Chooser = () => undefined) {
  const agent = new Agent({ keepAlive: true });
  const requests: string[] = [];
  const replies = new Map();
  let delayed = [];

  const forward = ({ method, url }, body) =>
    new Promise((resolve, reject) => {
      const read = async (reply) => {
        const bytes = Buffer.concat(await reply.toArray());
        return { status: reply.statusCode, reason: reply.headers["pchain-reason"], bytes };
      };
      httpRequest(nodeUrl + url, { method, agent }, (reply) => resolve(read(reply)))
        .on("error", reject)
        .end(body);
    });

  function pastReply(name, key, body, reply, age = 0) {
    // Before it was first asked for, there was a time when a receipt did not exist.
    const none = { status: 200, bytes: Buffer.concat([body, NONE, NONE, NONE]) };
    const past = replies.get(key) ?? (name === "receipt" ? [none] : []);
    if (!past.at(-1)?.bytes.equals(reply.bytes)) past.push(reply);
    replies.set(key, past);
    return past[Math.max(0, past.length - 1 - age)];
  }

  /** Hands over the delayed requests that are due, or all of them. */
  async function release(now = Infinity) {
    const due = delayed.filter(({ at }) => at <= now);
    delayed = delayed.filter(({ at }) => at > now);
    for (const { request, body } of due) await forward(request, body);
  }

  async function respond(request, response) {
    const path = request.url;
    const name = path.slice(1).replace(/\/v2$/, "");
    const body = Buffer.concat(await request.toArray());
    await release(requests.push(path));
    const fault = (await choose({ name, path })) ?? {};
    if (fault.delay) delayed.push({ at: requests.length + fault.delay, request, body });
    if (fault.forward || fault.twice) await forward(request, body);
    if (fault.drop) return request.socket.destroy();
    if (fault.status || fault.body) return response.writeHead(fault.status ?? 200).end(fault.body);
    if (fault.delay) return response.end(NONE);
    const fresh = await forward(request, body);
    if (name === "submit_transaction" && fault.accept) return response.end(NONE);
    const key = path + body.toString("base64");
    const { status, reason, bytes } = pastReply(name, key, body, fresh, fault.stale);
    response.writeHead(status, reason ? { "pchain-reason": reason } : {}).end(bytes);
  }

  const server = createServer((request, response) => {
    respond(request, response).catch(() => response.writeHead(502).end());
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.close().closeAllConnections();
    agent.destroy();
  };
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, release, close };
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function seededRandom(seed: number): () => number {
  let state = BigInt(seed);
  const next = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 32n) / 2 ** 32;
  };
  // Neighbouring seeds start alike.
  next();
  return next;
}

/** Every kind of fault, at rates that the seed sets too. Delays are counted in requests, not time. */
export function seededFaults(seed: number): Chooser {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const [lag, readFailures, submitFailures] = [pick(0, 0.5, 1), pick(0, 0.1, 0.4), pick(0, 0.5, 1)];
  const acceptsAll = random() < 0.5;
  const failure = () => pick({ drop: true }, { status: pick(408, 500, 502, 503, 504) });
  return ({ name }) => {
    if (name !== "submit_transaction") {
      if (random() < readFailures) return failure();
      return random() < lag ? { stale: pick(1, 1, 2) } : undefined;
    }
    if (random() >= submitFailures) return { accept: acceptsAll };
    const delay = pick(1, 5, 50);
    return pick(
      failure(),
      { ...failure(), forward: true },
      { ...failure(), delay },
      { delay },
      { twice: true },
      { status: 429 },
    );
  };
}

/** Time that passes only by being slept through, at once. Steps of 100 ms or more save polls. */
export function instantClock(onSleep?: (now: number) => void) {
  let now = 0;
  const sleep = async (ms: number) => {
    now += Math.max(ms, 100);
    onSleep?.(now);
  };
  return { now: () => now, sleep };
}
