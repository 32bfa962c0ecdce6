// The built package in real Chromium, as a dapp uses it.
import { request as httpRequest } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { Client, defineContract } from "../../runtime/index.js";
import { address, servedNode } from "../devnet/support.js";
import { describeInBrowser } from "../support/browser.js";
import { WalletStandIn } from "../support/wallet.js";
import { bundlers, install, listen, serveFiles, serveWithVite, token } from "./bundlers.js";

const MAX_FIRST_LOAD = 40_000;
const STRICT = "default-src 'self'; img-src data:; connect-src http://127.0.0.1:*";
const POLICY = `${STRICT}; script-src 'self' 'wasm-unsafe-eval'`;
const [alice, bob] = ["alice", "bob"].map(address);
const site = install("dapp.js");

const gzipped = (texts) => texts.reduce((sum, text) => sum + gzipSync(text).length, 0);
/** By text that only that code has. */
const partsIn = (texts) =>
  Object.entries({ engine: "sched_yield", keys: "pchain-as development account", wasmer: "MemFS" })
    .filter(([, mark]) => texts.some((text) => text.includes(mark)))
    .map(([part]) => part);

function relay(node, request, response) {
  const path = request.url.replace("/moved", "");
  const answer = (reply) => reply.pipe(response.writeHead(reply.statusCode));
  request.pipe(httpRequest(node + path, { method: request.method }, answer));
}

describeInBrowser("a dapp", (openPage) => {
  async function visit(siteUrl) {
    const { url } = await servedNode();
    const args = ["Carrot", "CRT", 0, 1000n];
    const deployed = await defineContract(token.abi, token.wasm).deploy(new Client(url), { args });
    const { page, problems } = await openPage();
    onTestFinished(() => page.close());
    const wallet = new WalletStandIn(url);
    await wallet.install(page);
    await page.goto(`${siteUrl}?node=${url}&token=${deployed.address}`);
    await expect.poll(() => page.evaluate("!!globalThis.dapp"), { timeout: 30_000 }).toBe(true);
    const run = (code) => page.evaluate(`(async () => { with (dapp) { return ${code}; } })()`);
    const until = (code) => expect.poll(() => run(code), { timeout: 30_000 });
    return { run, until, url, wallet, problems };
  }

  async function read({ run }) {
    expect(await run(`token.balance_of("${alice}")`)).toBe(1000n);
    expect(await run("listEvents(token, { from: 0n })")).toEqual([]);
  }

  /** None of this needs a dry run or a key. */
  async function connect({ run, wallet }) {
    wallet.onPopUp = () => false;
    const caught = "(it) => [it instanceof WalletError, it.name, it.reason]";
    expect(await run(`client.connect().catch(${caught})`)).toEqual([
      true,
      "WalletError",
      "declined",
    ]);
    wallet.onPopUp = () => true;
    expect(await run("client.connect()")).toBe(alice);
    await run(`token.with({ gasLimit: 5_000_000n }).transfer("${bob}", 1n)`);
  }

  async function send({ run, until, wallet }) {
    await run(`token.transfer("${bob}", 2n)`);
    const failure = await run(`token.transfer("${bob}", 5000n).catch(String)`);
    expect(failure).toContain("CallError: Token.transfer failed");
    await until("seen.amounts").toEqual([1n, 2n]);
    wallet.switchAccount("bob");
    await until("seen.accounts").toEqual([alice, bob]);
  }

  /** With a key that WebCrypto keeps, and that the page cannot read. */
  async function deployWithSigner({ run }) {
    const supply =
      await run(`crypto.subtle.generateKey("Ed25519", false, ["sign"]).then(async (key) => {
      const address = (await crypto.subtle.exportKey("jwk", key.publicKey)).x;
      const sign = (message) => crypto.subtle.sign("Ed25519", key.privateKey, message);
      await new Client(url).transfer(address, 10n ** 10n);
      const signed = new Client(url, { signer: { address, sign } });
      const Token = defineContract(${JSON.stringify(token.abi)}, Uint8Array.of(${token.wasm.join()}));
      return (await Token.deploy(signed, { args: ["A", "A", 0, 7n] })).balance_of(address);
    })`);
    expect(supply).toBe(7n);
  }

  test.each(Object.keys(bundlers))("works when it is bundled by %s", async (name) => {
    const { files, warnings } = await bundlers[name](site);
    expect(warnings).toEqual([]);
    const { url, fetched } = await serveFiles(files, POLICY);
    const visitor = await visit(url);
    await read(visitor);
    const first = [...fetched];
    await connect(visitor);
    const connected = [...fetched];
    await send(visitor);
    const sent = [...fetched];
    await deployWithSigner(visitor);
    expect(visitor.problems).toEqual([]);
    expect(partsIn(fetched)).toEqual(["engine", "keys"]);
    if (name === "esbuild in one file") return;
    expect([connected, sent].map(partsIn)).toEqual([[], ["engine"]]);
    expect(gzipped(first)).toBeLessThanOrEqual(MAX_FIRST_LOAD);
  });

  test("works in Vite's development server", async () => {
    const { url, warnings } = await serveWithVite(site);
    const visitor = await visit(url);
    for (const step of [read, connect, send, deployWithSigner]) await step(visitor);
    expect([...warnings, ...visitor.problems]).toEqual([]);
  });

  test("reaches a V1 node through redirects, though its 404s are hidden from pages", async () => {
    const { files } = await bundlers["esbuild with splitting"](site);
    const { run, url } = await visit((await serveFiles(files, POLICY)).url);
    let status = 307;
    const gateway = await listen((request, response) => {
      if (request.url.startsWith("/v2")) return response.writeHead(404).end();
      response.setHeader("access-control-allow-origin", "*");
      response.setHeader("access-control-allow-headers", "content-type");
      if (request.method === "OPTIONS") return response.end();
      if (request.url.startsWith("/moved")) return relay(url, request, response);
      const isSubmit = request.url.includes("submit");
      response.writeHead(isSubmit ? status : 307, { location: `/moved${request.url}` }).end();
    });
    const pay = (timeout) =>
      run(`new Client("${gateway}", { timeout: ${timeout} }).transfer("bob", 1n)
        .then((it) => it.exitCode, (it) => it.name)`);
    expect(await pay(60_000)).toBe("Success");
    // What answers a 303 with an error may have acted on the request.
    status = 303;
    expect(await pay(3000)).toBe("UnsettledError");
  });

  test("is told if its policy forbids the dry run", async () => {
    const { files } = await bundlers["esbuild with splitting"](site);
    const visitor = await visit((await serveFiles(files, STRICT)).url);
    await connect(visitor);
    const failure = await visitor.run(`token.transfer("${bob}", 2n).catch(String)`);
    expect(failure).toMatch(/^PchainError: .*'wasm-unsafe-eval'/);
    expect(visitor.wallet.signed).toHaveLength(1);
  });
});
