import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { PROBE, servedNode } from "../devnet/support.js";
import { scriptProject } from "./support.js";

/** No one has its key. */
const WHALE = Buffer.alloc(32, 9).toString("base64url");

test("after a revert, a script's earlier steps keep their names, and later ones are done again", async () => {
  const { json, script, writeScript, startNode } = scriptProject();
  const { url } = await startNode();
  const client = new Client(url);
  const first = `await deploy("first", Counter);`;
  await writeScript(first, PROBE);
  await script(`--url ${url}`);
  const snapshot = await client.snapshot();
  await writeScript(`${first} await deploy("second", Counter);`, PROBE);
  await script(`--url ${url}`);
  await client.revert(snapshot);
  await client.mine(2);
  expect(await json(`view first total --url ${url}`)).toMatchObject({ status: 0 });
  expect(await json(`view second total --url ${url}`)).toMatchObject({ status: 1 });
  expect((await script(`--url ${url}`)).output).toContain("1 step is done");
  expect(await json(`view second total --url ${url}`)).toMatchObject({ status: 0 });
});

test("a script on a fork leaves its origin's record alone", async () => {
  const { url } = await servedNode();
  await new Client(url).setBalance(WHALE, 10n ** 12n);
  const project = scriptProject();
  await project.writeScript(`await deploy("counter", Counter);`, PROBE);
  expect((await project.script(`--url ${url}`)).output).toContain("1 step is done");
  const file = project.recordFile();
  const record = readFileSync(file, "utf8");

  const fork = await project.startNode(`--fork ${url}`);
  const { output } = await project.script(`--url ${fork.url} --from ${WHALE}`);
  expect(output).toContain("1 step is done");
  expect(readFileSync(file, "utf8")).toBe(record);
  expect((await project.script(`--url ${url}`)).output).toContain("Nothing was left to do");
});
