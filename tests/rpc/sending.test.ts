import { createPublicKey, verify } from "node:crypto";
import { describe, expect, test } from "vitest";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { directRpc } from "../../runtime/devnet/handlers.js";
import { Chain, Client, RejectedError, RpcError, UnsettledError } from "../../runtime/index.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { createSigner } from "../../runtime/protocol/ed25519.js";
import { Queries } from "../../runtime/rpc/queries.js";
import { RemoteNode } from "../../runtime/rpc/remote-node.js";
import { ROUTES } from "../../runtime/rpc/routes.js";
import { Sender, WouldFailError } from "../../runtime/rpc/sender.js";
import { address, newNode, probe, servedNode, signed } from "../devnet/support.js";
import { instantClock, startGateway } from "../support/gateway.js";

const alice = developmentSigner("alice");
const OWN_KEY = Buffer.alloc(32, 1).toString("base64url");
const payment = [{ kind: "Transfer", recipient: address("bob"), amount: 1000n }];
const deploy = [{ kind: "Deploy", contract: probe.wasm, cbiVersion: 0 }];
const on = (wanted, fault) => (request) => (request.name === wanted ? fault : undefined);
const failure = (promise) => promise.then(expect.unreachable, (error) => error);

async function behind(choose, options = {}) {
  const { node, url } = await servedNode(options);
  const gateway = await startGateway(url, choose);
  const open = (onSleep) => new RemoteNode(gateway.url, {}, instantClock(onSleep));
  const paid = () => node.latest().state.balance(address("bob")) - 10n ** 16n;
  return { node, url, gateway, open, paid };
}

test("unique signatures differ, and OpenSSL accepts them", () => {
  const jwk = { kty: "OKP", crv: "Ed25519", x: alice.address };
  const key = createPublicKey({ key: jwk, format: "jwk" });
  const message = Buffer.from("pay bob");
  const signatures = Array.from({ length: 50 }, () => Buffer.from(alice.signUniquely(message)));
  expect(signatures.every((it) => verify(null, message, key, it))).toBe(true);
  expect(new Set(signatures.map((it) => it.toString("hex", 0, 32))).size).toBe(50);
});

describe.each(["v1", "v2"])("in %s", (protocol) => {
  test.each([undefined, 200_000n])(
    "three processes pay three times through a node whose state is stuck (gas limit %s)",
    async (gasLimit) => {
      const lag = ({ name }) => (name === "state" ? { stale: Infinity } : { accept: true });
      const { open, paid } = await behind(lag, { protocol });
      for (let count = 0; count < 3; count++)
        await open().sender.send(payment, alice, { gasLimit });
      expect(paid()).toBe(3000n);
    },
  );

  test("a gateway that repeats a submit causes no second payment", async () => {
    const { open, paid } = await behind(on("submit_transaction", { twice: true }), { protocol });
    await open().sender.send(payment, alice, {});
    expect(paid()).toBe(1000n);
  });

  test("a ticket is resumed once, whether or not it was sent", async () => {
    const { url, paid } = await behind(undefined, { protocol });
    let sending;
    const onSent = async (it) => {
      sending = it;
      throw new Error("killed");
    };
    await expect(new Client(url).send(payment, { onSent })).rejects.toThrow("killed");
    expect(paid()).toBe(0n);
    for (const client of [new Client(url), new Client(url)]) {
      const receipt = await client.resume(sending.ticket);
      expect([receipt.hash, receipt.exitCode, paid()]).toEqual([sending.hash, "Success", 1000n]);
    }
    await expect(new Client(url).resume(sending.ticket.slice(4))).rejects.toThrow("damaged");
  });
});

test("a ticket whose nonce another transaction took is refused for good", async () => {
  const { node, url } = await behind();
  const onSent = ({ ticket }) => Promise.reject(ticket);
  const ticket = await failure(new Client(url).send(payment, { onSent }));
  const rival = signed();
  node.submit(rival);
  const error = await failure(new Client(url).resume(ticket));
  expect(error).toBeInstanceOf(RejectedError);
  expect(error.message).toContain(`${rival.hash} took its nonce`);
});

test("a transaction that its signer replaced with a dearer one is not sent again", async () => {
  const { node, open, paid } = await behind(undefined, { isTimed: true });
  const remote = open(() => {
    if (paid() === 0n) node.submit(signed({ priorityFeePerGas: 1n }));
    node.mine();
  });
  await expect(remote.sender.send(payment, alice, {})).rejects.toThrow(RejectedError);
  expect(paid()).toBe(1n);
});

test.each([{ status: 504 }, { status: 408 }, { drop: true }])(
  "after %o on submit, the error has the hash and address that come true",
  async (fault) => {
    const choose = on("submit_transaction", { ...fault, forward: true });
    const { node, url, open } = await behind(choose, { isTimed: true });
    const error = await failure(open().sender.send(deploy, alice, {}));
    expect(error).toBeInstanceOf(UnsettledError);
    expect(error.message).toMatch(new RegExp(`${error.hash}.*${error.address}`));
    node.mine();
    expect(await new Client(url).receipt(error.hash)).toBeDefined();
    expect(await new Client(url).code(error.address)).toEqual(probe.wasm);
  },
);

test("the wait on loopback outlasts a minute of 502", async () => {
  let isDown = false;
  const choose = ({ name }) => {
    if (isDown) return { status: 502 };
    isDown = name === "submit_transaction";
  };
  const { open } = await behind(choose);
  const remote = open((now) => (isDown &&= now < 60_000));
  expect((await remote.sender.send(payment, alice, {})).receipt.exitCode).toBe("Success");
});

test("a failed protocol probe is reported as not sent", async () => {
  const { gateway, open } = await behind(on("block_header", { status: 502 }));
  const attempts = [open().queries.submit(signed(), "v1"), open().sender.send(payment, alice, {})];
  for (const error of await Promise.all(attempts.map(failure))) {
    expect(error.constructor).toBe(RpcError);
    expect(error.message).toContain("Nothing was sent");
  }
  expect(gateway.requests.join()).not.toContain("submit");
});

test("a 403 or a V1 body on /v2 leaves V1 usable, and a V2 chain is not taken for V1", async () => {
  const { node } = newNode();
  const header = { protocol: "v1", value: node.history.head() };
  const body = serialize(ROUTES.v1.block_header.response, { header });
  for (const fault of [{ status: 403 }, { body }]) {
    const choose = ({ path }) => (path.endsWith("/v2") ? fault : undefined);
    const { open, paid } = await behind(choose);
    await open().sender.send(payment, alice, {});
    expect(paid()).toBe(1000n);
    const other = await behind(choose, { protocol: "v2" });
    await expect(other.open().queries.protocol()).rejects.toThrow(RpcError);
  }
});

test("a failing call is paid for only on a node that says it is for development", async () => {
  const call = [{ kind: "Call", target: address("bob"), method: "none" }];
  for (const fault of [{ status: 404 }, { body: "ok" }, { drop: true }]) {
    const { gateway, open } = await behind(on("", fault));
    await expect(open().sender.send(call, alice, {})).rejects.toThrow(WouldFailError);
    expect(gateway.requests.join()).not.toContain("submit");
  }
  const { open } = await behind();
  expect((await open().sender.send(call, alice, {})).receipt.exitCode).toBe("Failed");
});

test("development keys neither sign nor are paid on a chain of other validators", async () => {
  const { node } = newNode();
  const me = createSigner(OWN_KEY);
  const queries = new Queries(async (name, request, route) => {
    const reply = await directRpc(node)(name, request, route);
    if (reply.header) reply.header.value.proposer = me.address;
    return reply;
  });
  const toMe = [{ kind: "Transfer", recipient: me.address, amount: 10n ** 8n }];
  await expect(new Sender(queries).send(toMe, alice, {})).rejects.toThrow("alice is public");
  await new Sender(queries, { allowDevelopmentKeys: true }).send(toMe, alice, {});
  await expect(new Sender(queries).send(payment, me, {})).rejects.toThrow("bob is public");
});

test("a sender follows a node that was restarted with a new chain", async () => {
  let { node } = newNode();
  const sender = new Sender(new Queries((...args) => directRpc(node)(...args)));
  await sender.send(payment, alice, {});
  ({ node } = newNode());
  expect((await sender.send(payment, alice, {})).transaction.nonce).toBe(0n);
});

test("an oversized transaction is refused before it is announced or sent", async () => {
  const { gateway, open } = await behind();
  const commands = [{ ...deploy[0], contract: new Uint8Array(8 * 2 ** 20) }];
  const options = { gasLimit: 1n, onSent: expect.unreachable };
  await expect(open().sender.send(commands, alice, options)).rejects.toThrow("Nothing was sent");
  await expect(open().queries.submit(signed({ commands }), "v1")).rejects.toThrow("no block holds");
  expect(gateway.requests.join()).not.toContain("submit");
});

test.each(["Chain", "Client"])("a %s pays a transaction's priority fee", async (kind) => {
  const chain = kind === "Chain" ? await Chain.create() : new Client((await servedNode()).url);
  const { gasUsed } = await chain.send(payment, { priorityFeePerGas: 3n });
  expect(await chain.balance("alice")).toBe(10n ** 16n - 1000n - (8n + 3n) * gasUsed);
  for (const priorityFeePerGas of [-1n, "3"]) {
    await expect(async () => chain.send(payment, { priorityFeePerGas })).rejects.toThrow("u64");
  }
});
