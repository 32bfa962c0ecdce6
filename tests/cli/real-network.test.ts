// The command against a node that is slow, lags, or sits behind a gateway that fails.
import { existsSync, readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { genesisValidator } from "../../runtime/chain/genesis.js";
import { startGateway } from "../support/gateway.js";
import { workspace } from "./support.js";

const TILL = `import { Address } from "pchain-as/assembly";
@contract
export class Till {
  @init open(isGood: bool): void { assert(isGood, "bad start"); }
  @call pay(): void {}
  @call give(to: Address): void {}
  @call fail(): void { assert(false, "closed"); }
}`;
const CREATE =
  "transaction create --nonce 0 --gas-limit 90000000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
const SUBMIT = "transaction submit --file tx.json --keypair-name alice";
const isSubmit = ({ name }) => name === "submit_transaction";

/** The gateway does what `faults.choose` says at the time. */
async function setUp() {
  const space = workspace();
  space.write("till.ts", TILL);
  const node = await space.startNode();
  const faults = { choose: () => undefined };
  const gateway = await startGateway(node.url, (request) => faults.choose(request));
  const url = `--url ${gateway.url}`;
  const direct = (...parts) => space.json(...parts, `--url ${node.url}`);
  const notes = () =>
    existsSync(space.path(".pchain", "pending"))
      ? readdirSync(space.path(".pchain", "pending"), { recursive: true }).filter((it) =>
          it.endsWith(".json"),
        )
      : [];

  /** Stops a command once the node has had its transaction, whose receipt is kept from it. */
  async function interrupt(signal, line) {
    let isAsked = false;
    let isSent = false;
    faults.choose = (request) => {
      isSent ||= isSubmit(request);
      if (!isSent || isSubmit(request)) return undefined;
      isAsked = true;
      return new Promise(() => {});
    };
    const { child, ended, output } = space.start(line, url);
    await vi.waitUntil(() => isAsked && output.stderr.includes("Sending"), { timeout: 120_000 });
    const early = output.stderr;
    child.kill(signal);
    const result = await ended;
    faults.choose = () => undefined;
    return { ...result, early, signal: child.signalCode };
  }
  return { ...space, node, faults, gateway, url, direct, notes, interrupt };
}

test.skipIf(process.platform === "win32")(
  "a stopped deploy leaves its hash and address, and gets its name if it succeeded",
  async () => {
    const { json, run, url, direct, interrupt, notes, gateway } = await setUp();
    const stopped = await interrupt("SIGINT", "deploy till.ts true --json");
    const { hash, address, ...rest } = JSON.parse(stopped.stdout);
    expect(stopped.signal).toBe("SIGINT");
    expect(stopped.early).toBe(
      `Sending transaction ${hash}\nIts contract's address will be ${address}\n`,
    );
    expect(rest).toEqual({
      error: expect.stringContaining(`pchain-as query receipt --hash ${hash} ${url}`),
      name: "till",
      node: gateway.url,
    });
    expect((await direct("query receipt --hash", hash)).receipt[1].exit_code).toBe("Success");
    const target = async () => {
      const { hash } = await json("call till pay", url);
      return (await direct("query tx --hash", hash)).transaction.commands[0].Call.target;
    };
    expect(await target()).toBe(address);

    await interrupt("SIGKILL", "deploy till.ts false --gas-limit 90000000");
    expect((await run("query nonce --address till", url)).stderr).toContain("failed");
    expect(await target()).toBe(address);

    const killed = await interrupt("SIGKILL", "deploy till.ts true");
    expect(killed.early).toContain(`will be ${await target()}`);
    expect(notes()).toEqual([]);

    const paid = await interrupt("SIGTERM", "transfer bob 5");
    expect(paid).toMatchObject({ signal: "SIGTERM", stdout: "" });
    expect(paid.stderr).toMatch(/Interrupted.*query receipt --hash/s);
  },
);

test("a deploy whose reply is lost gives its hash and address, and its name follows", async () => {
  const { json, faults, url, direct } = await setUp();
  faults.choose = (request) => (isSubmit(request) ? { status: 408, forward: true } : undefined);
  const first = await json("deploy till.ts true", url);
  expect(first).toMatchObject({ status: 0, name: "till" });

  // From the submit on, the gateway answers nothing else.
  faults.choose = (request) => {
    if (!isSubmit(request)) return undefined;
    faults.choose = () => ({ status: 504 });
    return { status: 504, forward: true };
  };
  const { status, error, hash, address, name } = await json("deploy till.ts true", url);
  expect([status, name]).toEqual([1, "till"]);
  for (const fact of [hash, address, "504"]) expect(error).toContain(fact);
  faults.choose = () => undefined;
  await json("call till pay --amount 9", url);
  expect((await direct("query balance --address", [address])).balance).toBe("9");
});

test("a deploy that never arrived gives no name, and takes none away", async () => {
  const { json, run, start, faults, url, direct, notes } = await setUp();
  const { address } = await json("deploy till.ts true", url);
  for (const name of ["till", "other"]) {
    const arrived = new Promise((resolve) => {
      faults.choose = (request) => (isSubmit(request) ? new Promise(() => resolve()) : undefined);
    });
    const from = name === "till" ? "alice" : "bob";
    const { child, ended } = start(`deploy till.ts true --name ${name} --from ${from}`, url);
    await arrived;
    child.kill("SIGKILL");
    await ended;
  }
  faults.choose = () => undefined;
  expect(await run("call other pay", url)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The deploy of "other"'),
  });
  // These take the two nonces, after which neither deploy can happen.
  for (const from of ["alice", "bob"]) await json(`call till pay --amount 4 --from ${from}`, url);
  expect(await run("query balance --address till", url)).toMatchObject({ stderr: "" });
  expect((await direct("query balance --address", [address])).balance).toBe("8");

  faults.choose = (request) => (isSubmit(request) ? { status: 403 } : undefined);
  expect(await json("deploy till.ts true", url)).toEqual({
    status: 1,
    error: expect.stringContaining("403"),
  });
  expect(notes()).toEqual([]);
});

test("a payment that is made twice through a lagging node moves twice", async () => {
  const { json, faults, url, direct } = await setUp();
  const { address } = await json("deploy till.ts true", url);
  await json("call till pay", url);
  const results = [];
  for (let run = 0; run < 2; run++) {
    // Each run is told a nonce that is spent, and then that its transaction is accepted.
    let submits = 0;
    faults.choose = (request) => {
      if (isSubmit(request)) submits++;
      return { accept: true, stale: request.name === "state" && submits === 0 ? 1 : 0 };
    };
    results.push(await json("call till pay --amount 1000", url));
    if (run === 1) expect(submits).toBeGreaterThan(1);
  }
  expect(results.map(({ status }) => status)).toEqual([0, 0]);
  expect(results[0].hash).not.toBe(results[1].hash);
  expect((await direct("query balance --address", [address])).balance).toBe("2000");
});

test("transaction submit says only what it knows", async () => {
  const { json, run, faults, url, gateway, direct } = await setUp();
  await json("build till.ts");
  await json(CREATE, "deploy --contract-code till.wasm --cbi-version 0");

  faults.choose = () => ({ status: 501 });
  const unsent = await run(SUBMIT, url, "--allow-development-keys");
  expect(unsent.status).toBe(1);
  expect(unsent.stderr).not.toMatch(/was sent|been sent|Sending/);
  expect(gateway.requests).not.toContain("/submit_transaction");

  faults.choose = (request) => (isSubmit(request) ? { status: 408, forward: true } : undefined);
  const { status, error, hash, address, addresses } = await json(SUBMIT, url);
  expect([status, addresses]).toEqual([1, [address]]);
  for (const fact of [hash, address, "may have been sent"]) expect(error).toContain(fact);
  expect((await direct("query contract --address", [address])).status).toBe(0);

  faults.choose = () => ({ accept: true });
  expect(await json(SUBMIT, url)).toEqual({
    status: 1,
    error: expect.stringContaining("already holds this very transaction"),
  });
});

test("a node on this machine is not a development chain until it shows that it is", async () => {
  const { json, faults, url, node, gateway, direct } = await setUp();
  await json("deploy till.ts true", url);
  await json("keys create --name me");
  await direct("transfer me 100XPLL");
  await json(CREATE, "transfer --recipient bob --amount 1");
  faults.choose = async ({ name, path }) => {
    if (name === "") return { status: 404 };
    if (name !== "block_header") return undefined;
    // The latest block, as another validator would have proposed it.
    const ask = async (route, options) =>
      Buffer.from(await (await fetch(node.url + route, options)).arrayBuffer());
    const hash = (await ask("/highest_committed_block")).subarray(1);
    const body = await ask(path, { method: "POST", body: hash });
    const at = body.indexOf(Buffer.from(genesisValidator(), "base64url"));
    return { body: body.fill(7, at, at + 32) };
  };
  gateway.requests.length = 0;
  for (const line of [
    "call till pay",
    "call till give bob --from me",
    "transfer bob 1 --from me",
    "transaction submit --file tx.json --keypair-name me",
  ]) {
    expect(await json(line, url), line).toEqual({
      status: 2,
      error: expect.stringContaining("not a development chain"),
    });
  }
  expect((await json("call till fail --from me", url)).error).toMatch(/was not sent.*closed/);
  expect(gateway.requests).not.toContain("/submit_transaction");
  expect(await json("transfer bob 1 --allow-development-keys", url)).toMatchObject({ status: 0 });
});
