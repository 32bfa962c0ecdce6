import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { developmentAccount, developmentSigner } from "../../runtime/chain/accounts.js";
import { replay } from "../../runtime/chain/replay.js";
import { directRpc } from "../../runtime/devnet/handlers.js";
import {
  Chain,
  Client,
  decodeResult,
  encodeArguments,
  RejectedError,
  RpcError,
} from "../../runtime/index.js";
import { createSigner } from "../../runtime/protocol/ed25519.js";
import { Keyring, refuseDevelopmentRecipients } from "../../runtime/rpc/keyring.js";
import { parseHttpUrl, publicUrlOf } from "../../runtime/rpc/locality.js";
import { Queries } from "../../runtime/rpc/queries.js";
import { Sender } from "../../runtime/rpc/sender.js";
import { address, newNode, probe, servedNode } from "../devnet/support.js";

const args = (method, ...values) => encodeArguments(probe.abi, method, values);
const OWN_KEY = Buffer.alloc(32, 1).toString("base64url");

/** A loopback server that answers as `respond` says. */
async function mock(respond) {
  const server = createServer(respond);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function story(chain) {
  const deployed = await chain.deploy(probe.wasm);
  const { address: at } = deployed;
  const other = await chain.deploy(probe.wasm, { from: "bob" });
  const operator = address("validator");
  const { hash, ...staked } = await chain.send([
    { kind: "CreateDeposit", operator, balance: 900n, autoStakeRewards: true },
    { kind: "StakeDeposit", operator, maxAmount: 700n },
  ]);
  expect(hash).toHaveLength(43);
  const outcomes = [
    deployed,
    await chain.call(at, "add"),
    await chain.call(at, "add_to", args("add_to", other.address), { from: "carol" }),
    await chain.call(at, "paid", undefined, { amount: 12n }),
    await chain.call(at, "say", args("say", "hi")),
    await chain.call(at, "fail"),
    await chain.call(at, "add", undefined, { gasLimit: 150_000n }),
    await chain.transfer("bob", 10n ** 18n, { gasLimit: 200_000n }),
    await chain.transfer("bob", 5n),
  ];
  const views = [
    await chain.view(other.address, "total"),
    await chain.view(at, "add"),
    await chain.view(at, "total", undefined, { gasLimit: 1_000_000n }),
    await chain.view(at, "total", undefined, { gasLimit: 1000n }),
  ];
  return {
    staked,
    outcomes,
    views: views.map((view) => ({ ...view, kind: undefined })),
    protocol: await chain.protocol,
    counts: [
      await chain.height(),
      await chain.epoch(),
      await chain.nonce("alice"),
      await chain.balance("bob"),
    ],
    code: [await chain.code(at), await chain.code(address("bob"))],
    storage: [await chain.storage(at, Uint8Array.of(0)), await chain.storage(at, Uint8Array.of(9))],
    pools: [await chain.pool("validator"), await chain.pool("bob")],
    positions: [
      await chain.deposit("validator", "alice"),
      await chain.stake("validator", "alice"),
      await chain.stake("validator", "bob"),
    ],
    sets: [
      await chain.validators("previous"),
      await chain.validators(),
      await chain.validators("next"),
    ],
    stateHash: [await chain.stateHash(), (await chain.block()).header.stateHash],
  };
}

test.each(["v1", "v2"])("in %s a Client and a Chain tell the same story", async (protocol) => {
  const told = await story(new Client((await servedNode({ protocol })).url));
  expect(told).toEqual(await story(await Chain.create({ protocol })));
  expect(told.outcomes.map(({ exitCode }) => exitCode).slice(4)).toEqual([
    "Success",
    "Failed",
    "GasExhausted",
    "Failed",
    "Success",
  ]);
});

test("the gas limit follows from a dry run, through reads that depend on each other", async () => {
  const client = new Client((await servedNode()).url);
  const { address: target } = await client.deploy(probe.wasm);
  const other = await client.deploy(probe.wasm);
  await client.send(
    [1, 2, 3, 4, 5].map((from) => ({
      kind: "Call",
      target,
      method: "link",
      arguments: args("link", from, from + 1),
    })),
  );
  for (const [method, value] of [
    ["follow", 1],
    ["add_to", other.address],
  ]) {
    const { exitCode } = await client.call(target, method, args(method, value));
    const { header, transactions } = await client.block();
    expect([exitCode, transactions[0].gasLimit]).toEqual([
      "Success",
      2n * header.gasUsed + 100_000n,
    ]);
  }
});

test.each(["Chain", "Client"])("a %s refuses an option that it would ignore", async (kind) => {
  const { url } = await servedNode();
  const open = async (options) =>
    kind === "Chain" ? Chain.create(options) : new Client(url, options);
  const chain = await open({});
  const at = address("bob");
  for (const [act, message] of [
    [() => open({ key: OWN_KEY }), 'no field "key"'],
    [() => chain.transfer("bob", 1n, "carol"), 'must be an object, got "carol"'],
    [() => chain.transfer("bob", 1n, { form: "carol" }), "Did you mean from?"],
    [() => chain.call(at, "paid", undefined, { value: 5n }), 'no field "value"'],
    [() => chain.view(at, "total", undefined, { gas: 5n }), 'no field "gas"'],
    [() => chain.deploy(probe.wasm, { amount: 5n }), 'no field "amount"'],
    [() => chain.send([], { nonce: 5n }), 'no field "nonce"'],
  ]) {
    await expect(async () => act()).rejects.toThrow(message);
  }
  expect(await chain.nonce("alice")).toBe(0n);
});

test("a failure on a node can be replayed here", async () => {
  const client = new Client((await servedNode()).url);
  const failed = await client.call((await client.deploy(probe.wasm)).address, "fail");
  const methods = [];
  expect(replay(failed, { observer: { enterCall: ({ method }) => methods.push(method) } })).toEqual(
    failed,
  );
  expect(methods).toEqual(["fail"]);
});

test("an observer sees one run, on the node's state", async () => {
  const client = new Client((await servedNode()).url);
  const { address } = await client.deploy(probe.wasm);
  await client.call(address, "add");
  const reads = [];
  const observer = { storageRead: (_, __, value) => reads.push(value[0]) };
  await client.call(address, "add", undefined, { observer });
  await client.view(address, "total", undefined, { observer });
  expect(reads).toEqual([1, 2]);
});

test("an account of one's own can spend nearly all that it has", async () => {
  const { url } = await servedNode();
  const client = new Client(url, { keys: { me: OWN_KEY }, priorityFeePerGas: 2n });
  await expect(client.transfer("bob", 1n)).rejects.toThrow(/has 0 grays.*Fund the account/);
  await expect(client.transfer("bob", 1n, { gasLimit: 200_000n })).rejects.toThrow(RejectedError);
  await client.transfer("me", 10_000_000n, { from: "alice" });
  expect((await client.transfer("bob", 8_000_000n)).exitCode).toBe("Success");
  expect(await client.balance("me")).toBe(2_000_000n - 10n * 166_350n);
  await expect(client.transfer("bob", 1n, { from: "nobody" })).rejects.toThrow(
    'no key for "nobody"',
  );
});

test.each(["v1", "v2"])(
  "in %s two clients on timed blocks share out the nonces",
  async (protocol) => {
    const { node, url } = await servedNode({ isTimed: true, protocol });
    const timer = setInterval(() => node.mine(), 30);
    onTestFinished(() => clearInterval(timer));
    const clients = [new Client(url), new Client(url)];
    const { address } = await clients[0].deploy(probe.wasm);
    const outcomes = await Promise.all(
      [0, 0, 0, 1, 1, 1].map((at) => clients[at].call(address, "add")),
    );
    const counts = outcomes.map(({ returnValue }) => decodeResult(probe.abi, "add", returnValue));
    expect(counts.sort()).toEqual([1, 2, 3, 4, 5, 6]);
  },
);

test("a payment that is repeated through a node that lags is made twice", async () => {
  const [{ node }, { node: behind }] = [newNode(), newNode()];
  const queries = new Queries(async (name, request, route) => {
    const reply = await directRpc(name === "state" ? behind : node)(name, request, route);
    // One that lags takes a spent nonce for the next.
    return name === "submit_transaction" ? {} : reply;
  });
  const sender = new Sender(queries, { priorityFeePerGas: 0n, timeoutMs: 1000 });
  const payment = [{ kind: "Transfer", recipient: address("bob"), amount: 7n }];
  await sender.send(payment, developmentSigner("alice"), {});
  await sender.send(payment, developmentSigner("alice"), {});
  expect(node.latest().state.balance(address("bob"))).toBe(10n ** 16n + 14n);
});

test("a transaction that would fail goes to a distant node only with a gas limit", async () => {
  const { node } = newNode();
  const options = { priorityFeePerGas: 0n, timeoutMs: 1000 };
  const sender = new Sender(new Queries(directRpc(node)), options);
  const call = [{ kind: "Call", target: address("bob"), method: "none" }];
  await expect(sender.send(call, developmentSigner("alice"), {})).rejects.toThrow("was not sent");
  expect(node.latest().state.nonce(address("alice"))).toBe(0n);
  const { receipt } = await sender.send(call, developmentSigner("alice"), { gasLimit: 500_000n });
  expect(receipt.exitCode).toBe("Failed");
});

test("a transaction that no block takes is reported with its hash", async () => {
  const { node, url } = await servedNode({ isTimed: true });
  const error = await new Client(url, { timeout: 1000 }).transfer("bob", 1n).catch((it) => it);
  const [, hash] = /The transaction (\S+) was sent, but has no receipt/.exec(error.message);
  node.mine();
  expect((await new Client(url).receipt(hash)).outcomes).toMatchObject([{ exitCode: "Success" }]);
});

test.each(["v1", "v2"])("in %s the validator can send when an epoch is due", async (protocol) => {
  const { node, url } = await servedNode({ protocol });
  node.resume(2);
  const client = new Client(url, { timeout: 2000 });
  await client.transfer("bob", 1n);
  expect((await client.transfer("bob", 1n, { from: "validator" })).exitCode).toBe("Success");
  expect([await client.epoch(), await client.nonce("validator")]).toEqual([1n, 2n]);
});

test("a node of protocol 0.4, under a path, needs no /v2 and no reasons", async () => {
  const { url } = await servedNode();
  const old = await mock(async (request, response) => {
    if (!request.url.startsWith("/rpc/") || request.url.endsWith("/v2"))
      return response.writeHead(404).end();
    const body = Buffer.concat(await request.toArray());
    const reply = await fetch(url + request.url.slice(4), { method: "POST", body });
    response.end(Buffer.from(await reply.arrayBuffer()));
  });
  const client = new Client(`${old}/rpc/`);
  const failed = await client.call((await client.deploy(probe.wasm)).address, "fail");
  expect([await client.protocol, failed.exitCode, typeof failed.error]).toEqual([
    "v1",
    "Failed",
    "string",
  ]);
});

test("a kept connection that the node has closed costs nothing, and repeats no transaction", async () => {
  const { url } = await servedNode();
  const [used, paths] = [new WeakSet(), []];
  const closing = await mock(async (request, response) => {
    paths.push(request.url);
    if (used.has(request.socket)) return request.socket.destroy();
    used.add(request.socket);
    const body = Buffer.concat(await request.toArray());
    const reply = await fetch(url + request.url, { method: "POST", body });
    response.end(Buffer.from(await reply.arrayBuffer()));
  });
  expect((await new Client(closing).transfer("bob", 1n)).exitCode).toBe("Success");
  expect(paths.filter((path) => path === "/submit_transaction")).toHaveLength(1);
});

test.each([
  ["a web page", (_, response) => response.end("<html>"), "as a ParallelChain node does"],
  [
    "an error",
    (_, response) => response.writeHead(502).end("\x1b[2Jbad"),
    "status 502. \\u001b[2Jbad",
  ],
  ["a redirect", (_, response) => response.writeHead(302, { location: "/" }).end(), "status 302"],
  ["a hang-up", (request) => request.destroy(), "Cannot reach"],
  ["silence", () => {}, "did not answer in 0.5 s"],
])("%s from a node is a clear error", async (_, respond, message) => {
  const error = await new Client(await mock(respond), { timeout: 500 }).height().catch((it) => it);
  expect(error).toBeInstanceOf(RpcError);
  expect(error.message).toContain(message);
});

test("only a loopback URL counts as local", () => {
  const isLocal = (url) => publicUrlOf(parseHttpUrl(url)) === undefined;
  const local = [
    "http://localhost:1",
    "http://LOCALHOST",
    "http://127.8.9.1/rpc",
    "https://[::1]:2",
    "http://127.1",
  ];
  const distant = [
    "https://node.example",
    "http://127.0.0.1.example",
    "http://localhost@node.example",
    "http://192.0.2.1",
    "http://my.localhost",
  ];
  expect([...local, ...distant].filter(isLocal)).toEqual(local);
  expect(publicUrlOf(new URL("https://node.example"), true)).toBeUndefined();
  expect(publicUrlOf(new URL("https://me:secret@node.example/rpc/"))).toBe(
    "https://node.example/rpc",
  );
  expect(() => parseHttpUrl("localhost:8080")).toThrow("Expected a URL such as");
});

test("an error repeats no secret", async () => {
  await expect(new Keyring({}, undefined).signer(OWN_KEY)).rejects.toThrow(
    "no key for that address",
  );
  expect(() => new Client("http://me:secret@127.0.0.1/rpc?key=secret")).toThrow(
    'got "http://…@127.0.0.1/rpc?…".',
  );
});

test("a distant node gets no development key, under any name", async () => {
  const keyring = new Keyring(
    { me: OWN_KEY, copy: developmentAccount("bob").privateKey },
    "https://node.example",
  );
  expect((await keyring.signer()).address).toBe(createSigner(OWN_KEY).address);
  for (const from of ["alice", "copy", "validator", address("carol")]) {
    await expect(keyring.signer(from)).rejects.toThrow(
      /is public, and https:\/\/node.example is not on this machine/,
    );
  }
  const gift = [{ kind: "Transfer", recipient: address("bob"), amount: 1n }];
  expect(() => refuseDevelopmentRecipients(gift, keyring.publicUrl)).toThrow("bob is public");
  await expect(keyring.address("bob")).rejects.toThrow("is public");
  await expect(new Keyring({}, "https://node.example").signer()).rejects.toThrow(
    "account alice is public",
  );
});
