// Real processes that share a data folder, and get killed.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { httpRpc } from "../../runtime/rpc/http.js";
import { Queries } from "../../runtime/rpc/queries.js";
import { workspace } from "../cli/support.js";
import { PROBE, signed } from "./support.js";

const queriesOf = (url) => new Queries(httpRpc(new URL(url), 60_000));

test("commands at once, on a folder that none has made yet, each get their own block", async () => {
  const { json } = workspace();
  const many = (count, make) =>
    Promise.all(Array.from({ length: count }, (_, index) => make(index)));
  const deployed = await many(4, (index) => json("deploy", [PROBE], `--name probe${index}`));
  expect(new Set(deployed.map(({ address }) => address)).size).toBe(4);
  const calls = await many(8, () => json("call probe0 add"));
  expect(calls.map(({ value }) => value).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(await json("query block-header --latest")).toMatchObject({ height: "12" });
});

test("a node and commands see each other's blocks", async () => {
  const { json, startNode } = workspace();
  const client = new Client((await startNode("--data-dir .pchain")).url);
  const { address } = await json("deploy", [PROBE]);
  const [called] = await Promise.all([
    json("call probe add"),
    ...[1, 2, 3].map(() => client.call(address, "add")),
  ]);
  expect((await client.receipt(called.hash)).outcomes).toMatchObject([{ exitCode: "Success" }]);
  expect(await json("view probe total")).toMatchObject({ value: 4 });
  expect([...(await client.view(address, "total")).returnValue]).toEqual([4, 0, 0, 0]);
});

test("a node that is killed while it works loses nothing that it acknowledged", async () => {
  const { startNode } = workspace();
  const acknowledged = [];
  for (const lifetime of [0, 15, 40, 90, 170, undefined]) {
    const { url, child, ended } = await startNode("--data-dir data --epoch-length 5");
    const [client, queries] = [new Client(url), queriesOf(url)];
    for (const hash of acknowledged) expect(await client.receipt(hash)).toBeDefined();
    let nonce = await client.nonce("alice");
    expect(await client.balance("bob")).toBe(10n ** 16n + nonce);
    if (lifetime === undefined) break;
    const submit = async () => {
      const transaction = signed({ nonce: nonce++ });
      await queries.submit(transaction, "v1");
      acknowledged.push(transaction.hash);
    };
    await submit();
    setTimeout(() => child.kill("SIGKILL"), lifetime);
    await expect(async () => {
      for (let count = 0; count < 10_000; count++) await submit();
    }).rejects.toThrow("Cannot reach");
    await ended;
  }
});

test("what waits in the mempool survives a kill", async () => {
  const { startNode } = workspace();
  const [ready, missing, future] = [0n, 1n, 2n].map((nonce) => signed({ nonce }));
  const first = await startNode("--data-dir data --block-time 3600");
  for (const transaction of [ready, future]) await queriesOf(first.url).submit(transaction, "v1");
  first.child.kill("SIGKILL");
  await first.ended;

  const queries = queriesOf((await startNode("--data-dir data")).url);
  expect(
    [await queries.receipt(ready.hash), await queries.receipt(future.hash)].map(Boolean),
  ).toEqual([true, false]);
  await queries.submit(missing, "v1");
  expect(await queries.receipt(future.hash)).toBeDefined();
});

test("a command that is killed at any moment takes effect wholly or not at all", async () => {
  const { json, start } = workspace();
  await json("deploy", [PROBE]);
  const began = performance.now();
  await json("call probe add");
  const duration = performance.now() - began;
  let acknowledged = 1;
  for (const share of [0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1]) {
    const { child, ended } = start("call probe add --json");
    await sleep(duration * share);
    child.kill("SIGKILL");
    if ((await ended).stdout) acknowledged++;
  }
  const { value } = await json("call probe add");
  expect(value).toBeGreaterThan(acknowledged);
  expect(await json("query nonce --address alice")).toMatchObject({ nonce: String(value + 1) });
});
