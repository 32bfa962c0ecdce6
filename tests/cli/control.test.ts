import { expect, test } from "vitest";
import { time } from "../../cli/arguments/time.js";
import { Client } from "../../runtime/index.js";
import { probe } from "../devnet/support.js";
import { SCRIPTED } from "../execution/script.js";
import { workspace } from "./support.js";

test("a time is seconds, a date in UTC, or a step", () => {
  expect(["1_000", "2030-01-01", "2030-01-01T00:01Z", "+2h", "-5"].map(time)).toEqual([
    { seconds: 1000 },
    { seconds: 1_893_456_000 },
    { seconds: 1_893_456_060 },
    { seconds: 7200, isRelative: true },
    { seconds: -5, isRelative: true },
  ]);
  for (const text of ["", "1.5", "2030-02-30", "2030-01-01T12:00", "7d", "1e9"]) {
    expect(() => time(text)).toThrow("Expected seconds");
  }
});

test("the command steers a node, and the folder that the node shares", async () => {
  const { json, startNode } = workspace();
  const { url, child, ended } = await startNode("--data-dir .pchain");
  const client = new Client(url);
  const { id } = await json("control snapshot");
  await json(`control set-time 1000 --url ${url}`);
  expect(await json("control set-time +1m")).toEqual({ status: 0, height: "0", time: 1060 });
  await json("control set-balance bob 1.5XPLL");
  expect(await json(`control mine 3 --url ${url}`)).toMatchObject({ height: "4", node: url });
  expect([await client.balance("bob"), await client.time()]).toEqual([150_000_000n, 1060]);
  expect(await json("control set-time -1d")).toMatchObject({ status: 2 });
  expect(await json("control revert nothing")).toMatchObject({ status: 1 });
  await json(`control revert ${id}`);
  expect(await client.height()).toBe(0n);
  child.kill();
  expect((await ended).stderr).toContain("block 4  mine 3 blocks");
});

test("a name follows the code that is set, and storage is set by its key", async () => {
  const { json, write } = workspace();
  const { address } = await json("deploy", [write("other.wasm", SCRIPTED)], "--name it");
  write("probe.abi.json", probe.abi);
  await json(`control set-code ${address}`, [write("probe.wasm", probe.wasm)]);
  await json("control set-storage it AA BQAAAA");
  expect(await json("view it total")).toMatchObject({ value: 5 });
  await json("control set-storage it AA", [""]);
  expect(await json("view it total")).toMatchObject({ value: 0 });
});
