// SIGKILL on each side of all that a script changes: its record, and the chain.
import { rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { seededFaults, startGateway } from "../support/gateway.js";
import { scriptProject } from "./support.js";

const STEPS = `
  const counter = await deploy("counter", Counter);
  const total = await call("add", () => counter.add(5n));
  console.log("gave", total, "holds", await counter.storage.total.get());`;

/** Kills its process just before the rename of a record, or just after, at the nth such moment. */
const KILLER = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  let left = Number(process.env.KILL_AT);
  const pass = () => --left || process.kill(process.pid, "SIGKILL");
  const { renameSync } = fs;
  fs.renameSync = (from, to) => {
    if (!to.endsWith("steps.json")) return renameSync(from, to);
    pass(), renameSync(from, to), pass();
  };
  syncBuiltinESMExports();`;

test("on the local chain, around each write of the record", async () => {
  const { path, write, writeScript, script, json } = scriptProject();
  await writeScript(STEPS);
  const NODE_OPTIONS = `--import=${pathToFileURL(write("killer.js", KILLER))}`;
  // Each of two steps is written twice.
  for (let moment = 1; moment <= 8; moment++) {
    rmSync(path(".pchain"), { recursive: true, force: true });
    expect((await script("", { NODE_OPTIONS, KILL_AT: moment })).status).not.toBe(0);
    const { status, output } = await script();
    expect(output, `moment ${moment}`).toContain("gave 5n holds 5n");
    expect(status).toBe(0);
    expect(await json("query nonce --address alice")).toMatchObject({ nonce: "2" });
  }
});

test("on a node, before and after each submit, and while it waits", async () => {
  const { path, writeScript, startScript, script, startNode } = scriptProject();
  await writeScript(STEPS);
  const node = await startNode();
  const client = new Client(node.url);
  let trap;
  const gateway = await startGateway(node.url, async ({ name }) => {
    if (name !== trap?.name || --trap.left > 0) return undefined;
    const { victim, fault } = trap;
    trap = undefined;
    victim.child.kill("SIGKILL");
    await victim.ended;
    return fault;
  });
  const moments = [
    ["submit_transaction", { drop: true }],
    ["submit_transaction", { drop: true, forward: true }],
    // It reaches the node only when the next run is under way.
    ["submit_transaction", { delay: 4 }],
    ["block_height_by_hash", { drop: true }],
  ];
  for (const [name, fault] of moments) {
    for (const left of [1, 2]) {
      rmSync(path("deployments"), { recursive: true, force: true });
      const before = await client.nonce("alice");
      const victim = startScript(`--url ${gateway.url}`);
      trap = { name, left, fault, victim };
      expect((await victim.ended).status).not.toBe(0);
      expect(trap).toBeUndefined();
      const { output } = await script(`--url ${gateway.url}`);
      expect(output, `${name} ${left}`).toMatch(/resuming.*gave 5n holds 5n/s);
      expect(await client.nonce("alice")).toBe(before + 2n);
    }
  }
});

test("again and again, through a gateway that lags and fails, with slow blocks", async () => {
  const { writeScript, startScript, startNode, record } = scriptProject();
  await writeScript(`
    const counter = await deploy("counter", Counter);
    const totals = [];
    for (const name of ["a", "b", "c"]) {
      totals.push(await call(name, () => counter.with({ gasLimit: 5_000_000n }).add(5n)));
    }
    console.log("gave", totals.join());`);
  const node = await startNode("--block-time 0.5");
  const faults = seededFaults(1);
  let [victim, left, kills, output] = [undefined, 0, 0, ""];
  const gateway = await startGateway(node.url, (request) => {
    if (--left === 0) victim.child.kill("SIGKILL");
    return faults(request);
  });
  for (let run = 0; !output.includes("gave"); run++) {
    expect(run, output).toBeLessThan(12);
    // The last runs are left alone, since looking through many blocks takes many requests.
    [victim, left] = [startScript(`--url ${gateway.url}`), run < 6 ? 12 + 2 * run : Infinity];
    ({ output } = await victim.ended);
    if (victim.child.killed) kills++;
  }
  expect(output).toContain("gave 5,10,15");
  expect(kills).toBeGreaterThan(2);
  expect(Object.keys(record().steps)).toEqual(["counter", "a", "b", "c"]);
  expect(await new Client(node.url).nonce("alice")).toBe(4n);
});

test("a node that never shows a receipt still settles each step, by its blocks", async () => {
  const { writeScript, script, startNode, record } = scriptProject();
  await writeScript(STEPS);
  const node = await startNode();
  const gateway = await startGateway(node.url, ({ name }) =>
    name === "receipt" ? { stale: Infinity } : undefined,
  );
  expect((await script(`--url ${gateway.url}`)).output).toContain("gave 5n holds 5n");
  const { header } = await new Client(node.url).block();
  expect(record().block).toEqual({ height: "2", hash: header.hash });
});

test("a step whose nonce was taken while the script was down is signed afresh", async () => {
  const { writeScript, startScript, script, startNode } = scriptProject();
  await writeScript(STEPS);
  const node = await startNode();
  const gateway = await startGateway(node.url, ({ name }) => {
    if (name === "submit_transaction" && !victim.child.killed) {
      victim.child.kill("SIGKILL");
      return { drop: true };
    }
  });
  const victim = startScript(`--url ${gateway.url}`);
  await victim.ended;
  const client = new Client(node.url);
  await client.transfer("bob", 1n);
  expect((await script(`--url ${gateway.url}`)).output).toMatch(/never happened.*holds 5n/s);
  expect(await client.nonce("alice")).toBe(3n);
});

test("a second run is refused while the first is on its way", async () => {
  const { writeScript, script, startNode } = scriptProject();
  await writeScript(STEPS);
  const node = await startNode();
  let second;
  const gateway = await startGateway(node.url, async ({ name }) => {
    if (name === "submit_transaction") await (second ??= script(`--url ${node.url}`));
  });
  expect((await script(`--url ${gateway.url}`)).output).toContain("holds 5n");
  expect((await second).output).toContain("Another deploy script is running");
  expect(await new Client(node.url).nonce("alice")).toBe(2n);
});
