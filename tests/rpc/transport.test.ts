// Proxies, redirects, certificates and large bodies. Every server here is on loopback.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request as httpRequest } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { Client, RpcError } from "../../runtime/index.js";
import { proxyFor } from "../../runtime/platform/node/proxy.js";
import { RemoteNode } from "../../runtime/rpc/remote-node.js";
import { servedNode, signed } from "../devnet/support.js";
import { loopbackCertificate } from "../support/certificate.js";

afterEach(() => vi.unstubAllEnvs());

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** Hands every request to the node at `url`, whatever host it names. */
const relay = (url) => (request, response) => {
  const path = new URL(request.url, url).pathname;
  const onward = httpRequest(url + path, { method: request.method }, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode)),
  );
  request.pipe(onward);
};

function useProxy(variable, value) {
  for (const name of Object.keys(process.env)) {
    if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  }
  vi.stubEnv(variable, value);
}

const large = (size) =>
  signed({ commands: [{ kind: "Deploy", contract: new Uint8Array(size), cbiVersion: 0 }] });

test.each([
  ["http://node.test", { HTTP_PROXY: "http://a:1", http_proxy: "http://b:1" }, "a:1"],
  ["http://node.test", { HTTP_PROXY: " ", http_proxy: "b:1" }, "b:1"],
  ["http://node.test", { HTTPS_PROXY: "a:1" }, undefined],
  ["http://node.test", { HTTP_PROXY: "a:1", REQUEST_METHOD: "GET" }, undefined],
  ["https://node.test", { HTTP_PROXY: "a:1", https_proxy: "b:1", ALL_PROXY: "c:1" }, "b:1"],
  ["https://node.test", { HTTPS_PROXY: "socks5://a:1", all_proxy: "c:1" }, "c:1"],
  ["http://node.test", { HTTP_PROXY: "a:1", NO_PROXY: "", no_proxy: "*" }, "a:1"],
  ["http://127.0.0.1", { HTTP_PROXY: "a:1", ALL_PROXY: "localhost:1" }, undefined],
  ["http://localhost:8080", { ALL_PROXY: "10.0.0.1:1" }, undefined],
  ["https://[::1]", { HTTPS_PROXY: "a:1" }, undefined],
  ["http://0.0.0.0:8080", { HTTP_PROXY: "a:1" }, undefined],
  ["http://127.0.0.1", { HTTP_PROXY: "localhost:1" }, "localhost:1"],
  ["http://localhost.test", { HTTP_PROXY: "a:1" }, "a:1"],
])("%s with %o has the proxy %s", (url, env, host) => {
  expect(proxyFor(new URL(url), env)?.url.host).toBe(host);
});

test.each([
  ["*", ["node.test", "127.0.0.1"], []],
  ["other, node.test", ["node.test:8", "a.node.test"], ["mynode.test", "test"]],
  [".Node.test", ["node.test", "a.node.test"], ["mynode.test"]],
  ["127.0.0.1,::1", ["127.0.0.1", "[::1]"], ["127.0.0.2", "localhost"]],
  ["127.1.0.0/16,fd00::/8", ["127.1.9.9", "[fd12::1]"], ["127.2.0.1", "[::1]"]],
  ["*.node.test other", ["a.node.test", "other"], ["mynode.test"]],
  ["a:8,b:80,[fd::1]:8,[fd::2]", ["a:8", "b", "[fd::1]:8", "[fd::2]"], ["a", "b:8", "[fd::1]"]],
  [",0.1,127.0.0.1/99", [], ["127.0.0.1", "node.test."]],
])("no_proxy=%s exempts %j and not %j", (no_proxy, exempt, others) => {
  const env = { http_proxy: "localhost:1", no_proxy };
  const isExempt = (host) => !proxyFor(new URL(`http://${host}`), env);
  expect([...exempt, ...others].filter(isExempt)).toEqual(exempt);
});

test("a payment goes through HTTP_PROXY, with its password, unless NO_PROXY says not", async () => {
  const { url } = await servedNode();
  const seen = [];
  const proxy = createServer(relay(url)).on("request", ({ url, headers }) =>
    seen.push(`${url} ${headers["proxy-authorization"]}`),
  );
  useProxy("HTTP_PROXY", `http://me:p%40ss@${await listen(proxy)}`);
  expect((await new Client(url).transfer("bob", 1n)).exitCode).toBe("Success");
  expect(seen).toContain(`${url}/submit_transaction Basic ${btoa("me:p@ss")}`);
  const { queries } = new RemoteNode(url);
  await expect(queries.submit(large(2 ** 21), "v1")).rejects.toThrow("UnacceptableNonce");
  seen.length = 0;
  vi.stubEnv("no_proxy", "127.0.0.0/8");
  expect([await new Client(url).height(), seen]).toEqual([1n, []]);
});

test("a proxy that is down, refuses or hangs is a clear error, without its password", async () => {
  // Only the proxy is told this name, and it looks nothing up.
  const secure = "https://node.invalid";
  const proxy = createServer();
  const host = await listen(proxy);
  useProxy("https_proxy", `me:secret@${host}`);
  proxy.once("connect", (_, socket) => socket.end("HTTP/1.1 407 No\r\n\r\n"));
  const named = `the proxy ${host} of https_proxy`;
  await expect(new Client(secure).height()).rejects.toThrow(new RegExp(`${named}.*status 407`));
  proxy.once("connect", (_, socket) => onTestFinished(() => void socket.destroy()));
  await expect(new Client(secure, { timeout: 200 }).height()).rejects.toThrow("did not answer");
  proxy.close();
  await expect(new Client(secure).height()).rejects.toThrow(`ECONNREFUSED, through ${named}.`);
});

test("a node on this machine is reached though the proxy is switched off", async () => {
  const [{ url }, proxy] = [await servedNode(), createServer()];
  useProxy("HTTP_PROXY", await listen(proxy));
  await once(proxy.close(), "close");
  const client = new Client(url);
  await client.transfer("bob", 1n);
  expect(await client.nonce("alice")).toBe(1n);
});

test("an untrusted certificate names a fix that works, also through HTTPS_PROXY", async () => {
  const credentials = loopbackCertificate();
  const folder = mkdtempSync(join(tmpdir(), "pchain-issuer-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const issuer = join(folder, "issuer.pem");
  writeFileSync(issuer, credentials.cert);
  const node = await listen(createTlsServer(credentials, relay((await servedNode()).url)));
  const error = await new Client(`https://${node}`).transfer("bob", 1n).catch((it) => it);
  expect(error.message).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS.*Nothing was sent/);

  const tunnels = new Set();
  const proxy = createServer().on("connect", ({ url }, socket) => {
    tunnels.add(url);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    const onward = connect(Number(node.split(":")[1]), "127.0.0.1");
    for (const end of [socket, onward]) end.on("error", () => {});
    socket.pipe(onward).pipe(socket);
  });
  // Node reads the variable only as it starts.
  const env = { NODE_EXTRA_CA_CERTS: issuer, HTTPS_PROXY: await listen(proxy) };
  const misnamed = node.replace("127.0.0.1", "localhost");
  const script = `import { Client } from "pchain-as";
    console.log((await new Client("https://${node}").transfer("bob", 1n)).exitCode);
    await new Client("https://${misnamed}").height().catch((error) => console.log(error.message));`;
  const args = ["--input-type=module", "-e", script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env });
  expect(stdout).toMatch(/^Success\n.*certificate is for another host/);
  expect([...tunnels]).toEqual([node, misnamed]);
});

test.each([307, 308])("a %i is followed, and a password stays with its server", async (status) => {
  const passwords = new Set();
  const inner = createServer(relay((await servedNode()).url));
  const target = await listen(inner.on("request", (it) => passwords.add(it.headers.authorization)));
  const outer = createServer(({ url, headers }, response) => {
    const location = url.startsWith("/moved") ? `http://${target}${url.slice(6)}` : `/moved${url}`;
    response.writeHead(headers.authorization ? status : 401, { location }).end();
  });
  const client = new Client(`http://me:secret@${await listen(outer)}`);
  expect((await client.transfer("bob", 1n)).exitCode).toBe("Success");
  expect([await client.nonce("alice"), ...passwords]).toEqual([1n, undefined]);
});

test.each([
  ["/again", 11, "redirects more than 10 times"],
  ["file:///node", 1, "no HTTP URL"],
])("a redirect to %s ends after %i requests", async (location, expected, message) => {
  let count = 0;
  const server = createServer((_, response) =>
    response.writeHead(307, { location }).end(`${++count}`),
  );
  await expect(new Client(`http://${await listen(server)}`).height()).rejects.toThrow(message);
  expect(count).toBe(expected);
});

test("a gateway's smaller limit on bodies is a refusal, not a broken pipe", async () => {
  const gateway = createServer(relay((await servedNode()).url));
  gateway.on("checkContinue", (_, response) => response.writeHead(413).end());
  const { queries } = new RemoteNode(`http://${await listen(gateway)}`);
  const error = await queries.submit(large(7 * 2 ** 20), "v1").catch((it) => it);
  expect([error.constructor, error.status]).toEqual([RpcError, 413]);
  expect(error.message).toContain("Nothing was sent");
});
