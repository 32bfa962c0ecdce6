import { request } from "node:http";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serve } from "../../runtime/devnet/server.js";
import { Client } from "../../runtime/index.js";
import { httpRpc } from "../../runtime/rpc/http.js";
import { pathOf, ROUTES } from "../../runtime/rpc/routes.js";
import { DEFAULT_LIMITS } from "../../runtime/wasm/limits.js";
import { address, probe, servedNode, signed } from "./support.js";

const post = (url, body, headers = {}) => fetch(url, { method: "POST", body, headers });
const PATHS = [
  ...new Set(Object.keys(ROUTES.v1).flatMap((name) => [pathOf(name, "v1"), pathOf(name, "v2")])),
];

test("an undecodable body gets 400 on every route", async () => {
  const { url } = await servedNode();
  expect(PATHS).toHaveLength(22);
  for (const path of PATHS) {
    const response = await post(url + path, Uint8Array.of(7, 7, 7));
    expect([path, response.status]).toEqual([path, 400]);
    expect(await response.text()).toContain("is not the Borsh of");
  }
});

test("no body makes the node fail", async () => {
  const { url } = await servedNode();
  // Small bytes make valid tags and lengths, so many of these decode.
  const size = fc.constantFrom(0, 4, 5, 6, 8, 9, 32, 33, 37, 38, 156, 157);
  const body = size.chain((length) =>
    fc.uint8Array({ minLength: length, maxLength: length, max: 1 }),
  );
  const property = fc.asyncProperty(fc.constantFrom(...PATHS), body, async (path, bytes) => {
    expect([200, 400]).toContain((await post(url + path, bytes)).status);
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

test("an oversized body is refused before it has all been sent", async () => {
  const { url } = await servedNode();
  const refusal = (path, headers, sent) =>
    new Promise((resolve, reject) => {
      const upload = request(url + path, { method: "POST", headers }, ({ statusCode }) => {
        resolve(statusCode);
        upload.destroy();
      });
      upload.on("error", reject).write(new Uint8Array(sent));
    });
  expect(await refusal("/submit_transaction", { "content-length": 8 * 2 ** 20 + 1 }, 10)).toBe(413);
  expect(await refusal("/state", { "transfer-encoding": "chunked" }, 2 ** 20 + 1)).toBe(413);
  expect((await post(`${url}/view`, new Uint8Array(3 * 2 ** 20))).status).toBe(413);
  expect((await fetch(url)).status).toBe(200);
});

test("other paths and methods are named as such", async () => {
  const { url } = await servedNode();
  expect((await post(`${url}/pools/v2`)).status).toBe(404);
  expect((await fetch(`${url}/state`)).status).toBe(405);
  expect((await post(`${url}//highest_committed_block`)).status).toBe(200);
});

test.each([
  ["http://localhost:5173", [], true],
  ["http://127.0.0.1:3000", [], true],
  ["https://[::1]", [], true],
  ["http://app.localhost", [], true],
  ["https://app.example", [], false],
  ["http://localhost.example", [], false],
  ["http://127.0.0.1.example", [], false],
  ["null", [], false],
  ["https://app.example", ["https://app.example"], true],
  ["https://app.example:8443", ["https://app.example"], false],
  ["https://app.example", ["*"], true],
])("a page from %s, with %j allowed, may call: %s", async (origin, allowedOrigins, isAllowed) => {
  const { url } = await servedNode({ allowedOrigins });
  const preflight = await fetch(`${url}/state`, { method: "OPTIONS", headers: { origin } });
  const response = await post(`${url}/highest_committed_block`, undefined, { origin });
  expect([preflight.status, response.status]).toEqual(isAllowed ? [204, 200] : [403, 403]);
  for (const { headers } of [preflight, response]) {
    expect(headers.get("access-control-allow-origin")).toBe(isAllowed ? origin : null);
  }
});

test("a V2 chain answers on /v2, and has nothing that the V1 routes could carry", async () => {
  const rpc = httpRpc(new URL((await servedNode({ protocol: "v2" })).url), 10_000);
  const submit = async (protocol, route, fields) =>
    (
      await rpc(
        "submit_transaction",
        { transaction: { protocol, value: signed({ protocol, ...fields }) } },
        route,
      )
    ).error;
  expect(await submit("v1", "v2")).toBe("TransactionVersionTooOld");
  expect(await submit("v1", "v1")).toBe("Other");
  expect(await submit("v2", "v2", { maxBaseFeePerGas: 1n })).toBe("BaseFeePerGasTooLow");
  expect(await submit("v2", "v2")).toBeUndefined();
  expect(await submit("v2", "v2")).toBe("NonceLTCommitted");

  const { blockHash } = await rpc("highest_committed_block", {});
  const { block } = await rpc("block", { blockHash }, "v2");
  expect(block).toMatchObject({ protocol: "v2", value: { receipts: [{ exitCode: "Success" }] } });
  expect(await rpc("block", { blockHash }, "v1")).toEqual({});
  const storageKeys = [{ address: address("bob"), keys: [new Uint8Array(40_000)] }];
  const { result } = await rpc(
    "state",
    { accounts: [], includeContract: false, storageKeys },
    "v2",
  );
  expect(result.kind).toBe("KeyTooLong");
});

test("a reply's map is in Borsh's order, with each key once", async () => {
  const rpc = httpRpc(new URL((await servedNode()).url), 10_000);
  // As text they sort the other way round.
  const [low, high] = [200, 248].map((byte) => Buffer.alloc(32, byte).toString("base64url"));
  const { pools } = await rpc("pools", { operators: [high, low, high], includeStakes: false });
  expect(pools.map(({ operator }) => operator)).toEqual([low, high]);
});

test("a view that meets a local limit is an error, and the node goes on", async () => {
  const client = new Client(
    (await servedNode({ limits: { ...DEFAULT_LIMITS, milliseconds: 0.001 } })).url,
  );
  const { address } = await client.deploy(probe.wasm);
  await expect(client.view(address, "spin")).rejects.toThrow(/status 422.*ran for more than/);
  expect(await client.height()).toBe(1n);
});

test("a port that is taken is named", async () => {
  const { node, url } = await servedNode();
  const port = Number(new URL(url).port);
  await expect(serve(node, { port })).rejects.toThrow(
    `Cannot listen on port ${port}: it is in use`,
  );
});
