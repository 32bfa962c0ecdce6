import { createServer, request } from "node:http";
import { connect } from "node:net";
import { hostname } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { guardExtra } from "../../runtime/devnet/guard.js";
import { serve } from "../../runtime/devnet/server.js";
import { Client } from "../../runtime/index.js";
import { newNode } from "./support.js";

const SNAPSHOT = Uint8Array.of(6);

async function served(options = {}) {
  const routes = [{ prefix: "/extra", respond: (_request, response) => void response.end() }];
  const server = await serve(newNode().node, { port: 0, routes, ...options });
  onTestFinished(server.close);
  return server;
}

const statusOf = (url, headers, body?) =>
  new Promise((resolve, reject) => {
    request(url, { method: "POST", headers }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end(body);
  });

const APP = "https://app.example";

test.each([
  [{}, {}, 200, 200],
  [{ host: "localhost:1" }, {}, 200, 200],
  [{ origin: "http://localhost:5173" }, {}, 200, 200],
  [{ host: "tunnel.example" }, {}, 200, 403],
  [{ host: "192.0.2.1" }, {}, 200, 403],
  [{ host: "127.0.0.1.example" }, {}, 200, 403],
  [{ host: "other.example@localhost" }, {}, 200, 403],
  [{ host: "rebound.example", origin: "http://rebound.example" }, {}, 403, 403],
  [{ host: "Node:80", origin: "http://node" }, { allowedHosts: ["node"] }, 403, 403],
  [{ host: "node:81", origin: "http://node:81" }, { allowedHosts: ["node"] }, 200, 200],
  [{ origin: APP }, {}, 403, 403],
  [{ origin: APP }, { allowedOrigins: [APP] }, 200, 200],
  [{ origin: APP }, { allowedOrigins: ["*"] }, 200, 403],
  [{ origin: "null" }, { allowedOrigins: ["null"] }, 200, 403],
  [{ host: "tunnel.example", origin: APP }, { allowedOrigins: [APP] }, 200, 403],
])("%j, with %j: the RPC gives %i, and all else %i", async (headers, options, plain, extra) => {
  const { url } = await served(options);
  expect(await statusOf(`${url}/highest_committed_block`, headers)).toBe(plain);
  expect(await statusOf(`${url}/control`, headers, SNAPSHOT)).toBe(extra);
  expect(await statusOf(`${url}//extra/deep?x`, headers)).toBe(extra);
});

test("a node that serves other machines knows any address and its own name, and no other", () => {
  const access = { allowedOrigins: [], allowedHosts: [], isExposed: true };
  const guard = (headers) => () => guardExtra({ headers }, access);
  for (const host of ["192.0.2.1:8080", "[2001:db8::1]:8080", hostname()]) {
    expect(guard({ host, origin: `http://${host}` })).not.toThrow();
  }
  expect(guard({ host: "node.example" })).toThrow("--allow-host");
  expect(guard({})).toThrow("--allow-host");
  expect(guard({ host: "192.0.2.1", origin: "http://192.0.2.2" })).toThrow("--allow-origin");
});

// Only Linux answers on all of 127.0.0.0/8.
test.runIf(process.platform === "linux")("it listens on the host that it is given", async () => {
  const { url, isExposed } = await served({ host: "127.0.0.2" });
  expect([new URL(url).hostname, isExposed]).toEqual(["127.0.0.2", false]);
  expect((await new Client(url).snapshot()).height).toBe(0n);
});

test("a body that does not arrive is cut off at its time, and not at Node's next round", async () => {
  const { url } = await served({ requestTimeoutMs: 50 });
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write("POST /state HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\nx");
  expect(Buffer.concat(await socket.toArray()).toString()).toContain("408");
}, 20_000);

test.each([404, 200])("a control tells a node that answers %i for none of ours", async (status) => {
  const server = createServer((_request, response) => response.writeHead(status).end("hello"));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const client = new Client(`http://127.0.0.1:${server.address().port}`);
  await expect(client.mine()).rejects.toThrow("is not a development node");
});
