import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { ForkError } from "../../runtime/chain/fork.js";
import { Chain } from "../../runtime/index.js";
import { workspace } from "../cli/support.js";
import { address } from "../devnet/support.js";
import { deployProbe, number, startOrigin, threadedGateway, warnings } from "./support.js";

const FIXTURE = fileURLToPath(new URL("../release/fixtures/fork-1/probe.json", import.meta.url));
const fixture = () => JSON.parse(readFileSync(FIXTURE, "utf8"));
const contractOf = ({ accounts }) => Object.keys(accounts).find((name) => accounts[name].code);

test("a saved fork gives the same results with no origin, on another day", async () => {
  const { url, client, path, node } = await startOrigin("v2");
  const target = await deployProbe(client, 6);
  const gateway = await threadedGateway(url);
  const secretUrl = `${gateway.url.replace("//", "//me:secret@")}/secret-path`;
  const run = async (fork, starts = [0, 3]) => {
    const chain = await Chain.create({ fork });
    return [
      ...starts.map((start) => chain.call(target, "follow", [number(start)])),
      ...["time", "parent", "add"].map((method) => chain.call(target, method)),
      chain.nextEpoch(),
      chain.block(),
    ];
  };
  const file = path("forks", "a.json");
  const online = await run({ url: secretUrl, file });
  await run({ url, file: path("forks", "b.json") }, [3, 0]);
  const text = readFileSync(file, "utf8");
  expect(text).toBe(readFileSync(path("forks", "b.json"), "utf8"));
  expect(text).not.toMatch(/secret|127\.0/);
  expect(readdirSync(path("forks"))).toEqual(["a.json", "b.json"]);

  node.child.kill();
  gateway.requests();
  vi.setSystemTime(Date.now() + 86_400_000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await run({ file })).toEqual(online);
  expect(await run({ url: secretUrl, file })).toEqual(online);
  expect(gateway.requests()).toEqual([]);
  await expect(run({ file }, [99])).rejects.toThrow(
    /cannot read the storage key .* does not hold it/,
  );
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("a saved fork grows from an origin that has moved, and remembers that it did", async () => {
  const warned = warnings();
  const { url, client, path } = await startOrigin();
  const file = path("fork.json");
  await Chain.create({ fork: { url, file } });
  const target = await deployProbe(client);
  for (const fork of [{ url, file }, { file }]) {
    const chain = await Chain.create({ fork });
    expect(chain.view(target, "total").returnValue).toEqual(number(1));
    expect(chain.fork).toMatchObject({ height: 0n, hasMoved: true });
  }
  expect(warned).toEqual(Array(2).fill(expect.stringContaining("moved on from block 0")));
});

test("processes share a file, save as they exit, and are not kept alive", async () => {
  const { url, client, path } = await startOrigin();
  const target = await deployProbe(client, 60);
  const file = path("fork.json");
  const program = (start) => `
    import { Chain } from ${JSON.stringify(new URL("../../dist/runtime/index.js", import.meta.url))};
    const chain = await Chain.create({ fork: ${JSON.stringify({ url, file })} });
    for (let at = ${start}; at < 60; at += 3) {
      await null;
      chain.call("${target}", "link", [Uint8Array.of(at, 0, 0, 0), new Uint8Array(4)]);
    }
    if (${start} === 0) process.exit();`;
  const run = (start) =>
    promisify(execFile)(process.execPath, ["--input-type=module", "-e", program(start)]);
  expect(await Promise.all([0, 1, 2].map(run))).toEqual(Array(3).fill({ stdout: "", stderr: "" }));
  const stored = Object.values(JSON.parse(readFileSync(file, "utf8")).accounts[target].storage);
  const links = Array.from(
    { length: 60 },
    (_, at) => `0x${Buffer.from(number(at + 1)).toString("hex")}`,
  );
  expect(stored).toEqual(expect.arrayContaining(links));
});

test("a save that fails is a warning, and the chain goes on", async () => {
  const warned = warnings();
  const { url, client, path } = await startOrigin();
  const target = await deployProbe(client);
  const chain = await Chain.create({ fork: { url, file: path("fork.json") } });
  chain.call(target, "add");
  rmSync(path("fork.json"));
  mkdirSync(path("fork.json"));
  await null;
  expect(warned).toEqual([expect.stringMatching(/was not saved.*it is a folder/)]);
  expect(chain.call(target, "add").returnValue).toEqual(number(3));
});

test.each(["native", "wasmer"])("format 1 opens, on the engine %s", async (engine) => {
  const chain = await Chain.create({ engine, fork: { file: FIXTURE } });
  const target = contractOf(fixture());
  expect([chain.protocol, chain.height()]).toEqual(["v1", 2n]);
  expect(chain.call(target, "follow", [number(0)]).returnValue).toEqual(number(3));
  expect(chain.call(target, "add").returnValue).toEqual(number(2));
  expect(() => chain.call(target, "follow", [number(9)])).toThrow(ForkError);
});

test("only development accounts that the origin has never seen are funded", async () => {
  const saved = fixture();
  saved.accounts[address("bob")] = { nonce: "0", balance: "0" };
  saved.accounts[address("carol")] = { nonce: "0", balance: "5" };
  saved.accounts[address("dave")] = { nonce: "1", balance: "0" };
  const chain = await Chain.create({ fork: { file: workspace().write("fork.json", saved) } });
  const balances = ["bob", "carol", "dave"].map((name) => chain.balance(name));
  expect(balances).toEqual([(await Chain.create()).balance("bob"), 5n, 0n]);
});

test("a file that is missing, damaged or newer is refused and left alone", async () => {
  const { write, path } = workspace();
  const target = contractOf(fixture());
  const changed = (fields) => JSON.stringify({ ...fixture(), ...fields });
  const account = (fields) =>
    changed({ accounts: { [target]: { ...fixture().accounts[target], ...fields } } });
  for (const [text, message] of [
    ["", "not valid JSON"],
    [changed().slice(0, 900), "not valid JSON"],
    ['{"name":"app"}', "not a saved fork"],
    [changed({ forkFormat: 2, more: 1 }), "Upgrade pchain-as"],
    [changed({ protocol: "v3" }), 'must be "v1" or "v2"'],
    [changed({ header: "AAAA" }), "header is damaged"],
    [changed({ height: "9" }), "that of the header, 2"],
    [changed({ hasMoved: "no" }), "true or false"],
    [changed({ accounts: { bob: {} } }), "must be an address"],
    [account({ balance: "-1" }), "balance must be a whole number"],
    [account({ balance: String(2n ** 64n) }), "balance must be a whole number"],
    [account({ code: "a b" }), "code is damaged"],
    [account({ storage: undefined }), "storage must be an object"],
    [account({ storage: { "0x00": "0x1" } }), "pairs of lowercase hexadecimal"],
  ]) {
    const file = write("fork.json", text);
    await expect(Chain.create({ fork: { file } })).rejects.toThrow(message);
    expect(readFileSync(file, "utf8")).toBe(text);
  }
  await expect(Chain.create({ fork: { file: path("none") } })).rejects.toThrow("no saved fork");
});
