// deploy, call and view.
import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { address, PROBE, probe, servedNode } from "../devnet/support.js";
import { example, workspace } from "./support.js";

test.each(["the local chain", "a node"])(
  "a contract on %s is remembered by name",
  async (place) => {
    const { json } = workspace();
    const where =
      place === "a node" ? ["--url", (await servedNode({ protocol: "v2" })).url] : ["--v2"];
    const deployed = await json("deploy", [PROBE], where);
    expect(deployed).toMatchObject({ status: 0, exit_code: "Success", name: "probe" });
    const second = await json("deploy", [PROBE], "--name second --from bob", where);
    expect(await json("call probe add_to second", where)).toMatchObject({ status: 0 });
    expect(await json("view", [second.address], "total", where)).toMatchObject({ value: 1 });
    expect(await json("call probe paid --amount 7", where)).toMatchObject({ value: "7" });
    expect(
      await json(
        "view probe order",
        ['{"owner": "bob", "amounts": [18446744073709551615]}'],
        where,
      ),
    ).toMatchObject({
      value: { owner: address("bob"), amounts: ["18446744073709551615"] },
    });
    expect(await json("view probe add", where)).toMatchObject({
      status: 1,
      error: expect.stringContaining("view"),
    });
    expect(await json("call prob add", where)).toEqual({
      status: 2,
      error: expect.stringContaining("Did you mean probe?"),
    });
    expect(await json("query balance --address probe", where)).toEqual({ status: 0, balance: "7" });
  },
);

test("a question makes no folder, and a name outlives its chain only as an error", async () => {
  const { json, path } = workspace();
  expect(await json("query nonce --address alice")).toEqual({ status: 0, nonce: "0" });
  expect(await json("call", [address("bob")], "add")).toMatchObject({
    status: 1,
    error: expect.stringContaining("no contract at"),
  });
  expect(existsSync(path(".pchain"))).toBe(false);
  await json("deploy", [PROBE]);
  expect(await json("call probe add --v2")).toMatchObject({
    status: 2,
    error: expect.stringContaining("runs v1"),
  });
  rmSync(path(".pchain", "chain"), { recursive: true });
  expect((await json("view probe total")).error).toContain("started afresh. Deploy it again.");
});

test("a name from an earlier chain does not reach the contract that took its address", async () => {
  const { json, path } = workspace();
  const { address } = await json("deploy", [PROBE], "--name old");
  rmSync(path(".pchain", "chain"), { recursive: true });
  expect(await json("deploy", [PROBE], "--name new")).toMatchObject({ address });
  expect((await json("call old add")).error).toContain('is named "old"');
});

test("two contracts with the same code keep their own ABIs", async () => {
  const { json, write } = workspace();
  write("probe.wasm", probe.wasm);
  const methods = [{ name: "total", kind: "view", parameters: [], returns: { fixedBytes: 4 } }];
  await json("deploy probe.wasm --name first --abi", [write("first.json", probe.abi)]);
  await json("deploy probe.wasm --name second --abi", [
    write("second.json", { ...probe.abi, methods }),
  ]);
  expect(await json("view first total")).toMatchObject({ value: 0 });
  expect(await json("view second total")).toMatchObject({ value: "AAAAAA" });
});

test("a failed deploy is not remembered", async () => {
  const { json, write } = workspace();
  write("junk.wasm", "junk");
  const { status, exit_code, address } = await json("deploy junk.wasm");
  expect([status, exit_code, address]).toEqual([1, "Failed", undefined]);
  expect((await json("call junk add")).error).toContain('is named "junk"');
});

test("a transfer to a local contract's name is not sent to a node that lacks it", async () => {
  const { json } = workspace();
  const { url } = await servedNode();
  await json("deploy", [PROBE]);
  await json(
    "transaction create --nonce 0 --gas-limit 200000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0",
    "transfer --recipient probe --amount 5",
  );
  const submit = () => json("transaction submit --file tx.json --keypair-name bob --url", url);
  expect(await submit()).toEqual({
    status: 2,
    error: expect.stringContaining("probe on the local chain"),
  });
  await json("deploy", [PROBE], "--url", url);
  expect(await submit()).toMatchObject({ status: 0 });
});

test("the node prints its accounts, a line for each transaction, and stops when asked", async () => {
  const { json, startNode } = workspace();
  const { url, accounts, child, ended } = await startNode("--block-time 0.05");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(accounts[1]).toEqual({
    name: "bob",
    public_key: address("bob"),
    private_key: expect.any(String),
  });
  const deployed = await json("deploy", [PROBE], "--url", url);
  const failed = await json("call probe fail --from bob --url", url);
  child.kill("SIGTERM");
  const { status, stdout, stderr } = await ended;
  expect(status).toBe(process.platform === "win32" ? null : 0);
  expect(stdout.trim().split("\n")).toHaveLength(1);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(
      `^✓ block \\d+  alice: deploy [\\d,]+ bytes at ${deployed.address}  [\\d,]+ gas  ${deployed.hash}$`,
    ),
    expect.stringMatching(`^✗ block \\d+  bob: call fail on .* gas  Failed: .*  ${failed.hash}$`),
  ]);
  expect((await json("view probe total --url", url)).error).toContain("Is the node running?");
});

test("config chooses the node until --data-dir or a reset says otherwise", async () => {
  const { json } = workspace();
  const { url } = await servedNode();
  expect(await json("config setup --url", `${url}/`)).toMatchObject({ status: 0, url });
  expect(await json("config setup --url nonsense")).toMatchObject({ status: 2 });
  expect(await json("config list")).toEqual({ status: 0, url, active: true, protocol: "v1" });
  expect(await json("deploy", [PROBE])).toMatchObject({ status: 0, node: url });
  expect(await json("query nonce --address alice --data-dir .pchain")).toMatchObject({
    nonce: "0",
  });
  await json("config reset");
  expect(await json("query nonce --address alice")).toMatchObject({ nonce: "0" });
});

test("a name that is both a key's and a contract's is refused", async () => {
  const { run } = workspace();
  await run("keys create --keypair-name hello");
  await run("deploy", [example("hello")]);
  const { status, stderr } = await run("query balance --address hello");
  expect([status, stderr]).toEqual([2, expect.stringContaining("both a stored key")]);
});

test("grays for a view get a warning, before the key is unlocked", async () => {
  const { run, json, env } = workspace();
  const WARNING = /^warning: Probe.total is a @view.* keep the 1000 Grays/;
  await json("deploy", [PROBE]);
  const fees = "--gas-limit 9000000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
  await json(
    `transaction create --nonce 0 ${fees} call --target probe --method total --amount 1000`,
  );
  await json("keys create --keypair-name mine");
  const warned = { status: 0, stderr: expect.stringMatching(WARNING) };
  expect(await run("run", [PROBE], "total --amount 1000")).toMatchObject(warned);
  expect(await run("call probe total --amount 1000")).toMatchObject(warned);
  for (const harmless of ["total --amount 0", "paid --amount 5"]) {
    expect(await run("call probe", harmless)).toMatchObject({ status: 0, stderr: "" });
  }
  delete env.PCHAIN_AS_PASSWORD;
  for (const words of [
    "call probe total --amount 1000 --from mine",
    "transaction submit --file tx.json --keypair-name mine",
  ]) {
    expect(await run(words)).toMatchObject({ ...warned, status: 2 });
  }
  expect(await json("query balance --address probe")).toMatchObject({ balance: "1005" });
});
