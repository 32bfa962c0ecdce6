import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { parseAmount } from "../../runtime/workspace/amounts.js";
import { example } from "../cli/support.js";
import { project } from "../support/contracts.js";
import { startGateway } from "../support/gateway.js";
import { ROOT, scriptProject } from "./support.js";

const DEPLOY = `const counter = await deploy("counter", Counter);`;
const STEPS = `${DEPLOY}
  const { events } = await call("add", () => counter.add(5n).outcome());
  const total = await call("again", () => counter.add(events[0].fields.amount + 1n));
  console.log("gave", total, "share", await counter.share_of(signer));`;

test("the template's script compiles its contract, and a failure has the contract's message", async () => {
  const { copyTemplate, runner, write, path, json, startNode, run } = scriptProject();
  copyTemplate();
  const first = await runner("scripts/deploy.ts");
  expect(first.output).toMatch(/share is 5\.\n2 steps are done/);
  expect(first.status).toBe(0);
  expect(await json("view counter share_of alice")).toMatchObject({ value: "5" });

  const source = readFileSync(path("scripts/deploy.ts"), "utf8");
  write(
    "scripts/deploy.ts",
    source.replace(/console.*/, `await call("back", () => counter.take_back(6n));`),
  );
  const node = await startNode("--data-dir .pchain");
  const failed = await runner(`scripts/deploy.ts --url ${node.url}`);
  expect(failed.status).toBe(1);
  expect(failed.output).toMatch(/= start at 5 {2}done before/);
  const message = /You have added only 5\s+at .*contracts.counter.index\.ts:\d+/;
  expect(failed.output).toMatch(message);
  expect((await run("view counter share_of alice --url", node.url)).status).toBe(0);
  node.child.kill();
  expect((await node.ended).stderr).toMatch(message);
});

test("flags that are misspelt, or that npm took, send nothing", async () => {
  const { copyTemplate, runner, path } = scriptProject();
  copyTemplate();
  const misspelt = await runner("scripts/deploy.ts --dryrun");
  expect(misspelt).toMatchObject({ status: 2, output: expect.stringContaining("--dry-run?") });
  const taken = await runner("scripts/deploy.ts", { npm_config_dry_run: "true" });
  expect(taken).toMatchObject({ status: 2, output: expect.stringContaining("-- --dry-run") });
  expect(existsSync(path(".pchain"))).toBe(false);
});

test.each(["v1", "v2"])(
  "on %s a dry run foresees the cost, and a stored key pays it once",
  async (protocol) => {
    const { writeScript, script, startNode, json, path, recordFile } = scriptProject();
    await writeScript(STEPS);
    const { url } = await startNode(`--${protocol}`);
    const client = new Client(url);
    const { public_key: me } = await json("keys create --keypair-name me");
    const flags = `--url ${url} --from me --priority-fee-per-gas 2`;
    const noPassword = { PCHAIN_AS_PASSWORD: "" };

    const dry = await script(`${flags} --dry-run`, noPassword);
    expect(dry.output).toContain("gave 11n share 11n");
    const [, cost] = /3 steps would cost (\S+ XPLL)/.exec(dry.output);
    expect(dry.output).toContain(`at least ${cost} too little`);
    expect(await client.height()).toBe(0n);
    expect([existsSync(path("deployments")), existsSync(path(".pchain"))]).toEqual([false, false]);

    const funds = 10n ** 10n;
    await client.transfer(me, funds);
    expect((await script(flags, { PCHAIN_AS_PASSWORD: "wrong" })).status).toBe(1);
    expect((await script(flags)).output).toContain("gave 11n share 11n");
    const text = readFileSync(recordFile(), "utf8");
    expect((await script(flags, noPassword)).output).toMatch(
      /gave 11n share 11n\nNothing was left/,
    );
    expect(funds - (await client.balance(me))).toBe(parseAmount(cost));
    expect(readFileSync(recordFile(), "utf8")).toBe(text);
    expect(text).not.toContain(ROOT);

    // A fresh clone has the record, and no data folder.
    rmSync(path(".pchain"), { recursive: true });
    expect(await json("view counter share_of me --url", url)).toMatchObject({ value: "11" });
  },
);

test("a step that is done and has changed is refused", async () => {
  const { writeScript, script, json } = scriptProject();
  const source = project(`@contract export class Box {
    size: u64 = 0;
    @init open(size: u64): void { this.size = size; }
    @call grow(by: u64): void { this.size += by; }
    @call shrink(by: u64): void { this.size -= by; }
  }`);
  const box = `const box = await deploy("box", Counter, { args: [3n], amount: 9n });`;
  await writeScript(`${box} await call("grow", () => box.grow(1n));`, source);
  expect((await script()).status).toBe(0);
  const changes = [
    [box.replace("3n", "4n"), "argument 1 of open"],
    [box.replace("9n", "8n"), "it sent 9 Grays, and sends 8"],
    [`${box} await call("grow", () => box.grow(2n));`, "argument 1 of grow"],
    [`${box} await call("grow", () => box.shrink(1n));`, "it called grow, and calls shrink"],
    [`${box} await call("grow", () => box.as("bob").grow(1n));`, "it was signed by"],
    [`await call("box", () => at("box", Counter).grow(1n));`, "it was a deploy"],
    [
      `await deploy("box", Counter);`,
      "the contract's code is not what is deployed",
      example("hello"),
    ],
  ];
  for (const [body, reason, other = source] of changes) {
    await writeScript(body, other);
    expect(await script()).toMatchObject({ status: 1, output: expect.stringContaining(reason) });
  }
  expect(await json("query nonce --address alice")).toMatchObject({ nonce: "2" });
});

test("only named steps send, one transaction each, in the order written", async () => {
  const { writeScript, script, json } = scriptProject();
  await writeScript(`${DEPLOY}
    const report = (step) => step.then(() => console.log("passed"), (it) => console.log(it.message));
    await report(counter.add(1n));
    await report(call("in place", counter.add(1n)));
    await report(call("counter", () => counter.add(1n)));
    await report(call("view", () => counter.share_of(signer)));
    await report(call("two", async () => counter.add(await counter.add(1n))));
    const names = ["__proto__", "7"];
    console.log("gave", await Promise.all(names.map((name) => call(name, () => counter.add(2n)))));
    call("forgotten", () => counter.add(10n));`);
  for (let run = 0; run < 2; run++) {
    const { output } = await script();
    const said =
      /is in no step.*must be a function.*Two steps are named.*sent nothing.*second transaction.*gave \[ 3n, 5n \]/s;
    expect(output).toMatch(said);
    expect(await json("view counter share_of alice")).toMatchObject({ value: "15" });
  }
});

test("a step that failed is not recorded, stops those behind it, and is tried again", async () => {
  const { writeScript, script, startNode, record } = scriptProject();
  const { url } = await startNode();
  const back = `call("back", () => counter.with({ gasLimit: 5_000_000n }).take_back(2n))`;
  await writeScript(`${DEPLOY} await Promise.all([${back}, call("next", () => counter.close())]);`);
  expect((await script(`--url ${url}`)).output).toContain("error: Counter.take_back failed");
  expect(Object.keys(record().steps)).toEqual(["counter"]);
  await writeScript(`${DEPLOY} await call("add", () => counter.add(3n)); await ${back};`);
  expect((await script(`--url ${url}`)).status).toBe(0);
  expect(Object.keys(record().steps)).toEqual(["counter", "add", "back"]);
});

test("a network is known by its blocks, not by its URL", async () => {
  const { writeScript, script, startNode, path, json, recordFile } = scriptProject();
  await writeScript(STEPS);
  const [first, second] = await Promise.all([startNode(), startNode()]);
  expect((await script(`--url ${first.url}`)).status).toBe(0);
  const { url: otherWay } = await startGateway(first.url);
  expect((await script(`--url ${otherWay}`)).output).toContain("Nothing was left to do");
  expect(await json("view counter share_of alice --url", otherWay)).toMatchObject({ value: "11" });

  const client = new Client(second.url);
  cpSync(recordFile(), path("deployments", `127.0.0.1_${new URL(second.url).port}.json`));
  expect((await script(`--url ${second.url}`)).output).toContain("has no block at height 3");
  for (let block = 0; block < 3; block++) await client.transfer("bob", 1n);
  expect((await script(`--url ${second.url}`)).output).toContain("has another block at height 3");
  expect((await json("call counter add 1 --url", second.url)).error).toContain("another network");
  expect(await client.nonce("alice")).toBe(3n);

  await script();
  rmSync(path(".pchain", "chain"), { recursive: true });
  expect((await script()).output).toMatch(/started afresh.*share 11n\n3 steps are done/s);
});

test("a record is read with any line ends and mark, and refused if damaged", async () => {
  const { writeScript, script, path } = scriptProject();
  await writeScript(STEPS);
  await script();
  const file = join(path(".pchain"), "steps.json");
  const text = readFileSync(file, "utf8");
  const cases = [
    [`\ufeff${text.replaceAll("\n", "\r\n")}`, "Nothing was left to do"],
    [text.replace('  "steps"', '<<<<<<< HEAD\n  "steps"'), "steps.json:10 has a merge conflict"],
    [text.replace('"again"', '"add"'), '"add" is given twice'],
    [text.replace('"version": 1', '"version": 2'), "Upgrade pchain-as"],
    [text.replace('"result"', '"outcome"'), "must have either a ticket or a result"],
    ["", "is not valid JSON"],
  ];
  for (const [content, said] of cases) {
    writeFileSync(file, content);
    expect((await script()).output).toContain(said);
  }
});
