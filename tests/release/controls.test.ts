// fixtures/controls-1 is a data folder with version 1 of the controls' records, and is never changed.
// With the clock stopped at 1000, bob got 5 grays: FIRST. At 2000 he got 7 more: SECOND. Then the
// chain was reverted to FIRST.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { openChain } from "../../runtime/workspace/data-folder.js";
import { workspace } from "../cli/support.js";

const [FIRST, SECOND] = ["bd4d4303e713", "f7cc09a17ce5"];
const SECOND_TRANSFER = "EwMVUhrRs2whyTNMFhTTKlINp1ADCtnny5lBVzJqYD4";

function withFixture() {
  const space = workspace();
  cpSync(join(import.meta.dirname, "fixtures", "controls-1"), space.path(".pchain"), {
    recursive: true,
  });
  return space;
}

test("the clock, the snapshots and the reverted block of version 1 open", async () => {
  const client = new Client((await withFixture().startNode("--data-dir .pchain")).url);
  const moment = async () => [
    await client.time(),
    (await client.balance("bob")) - (await client.balance("carol")),
    (await client.receipt(SECOND_TRANSFER)) !== undefined,
  ];
  expect(await moment()).toEqual([1000, 5n, false]);
  await client.revert(SECOND);
  expect(await moment()).toEqual([2000, 12n, true]);
  await client.revert(FIRST);
  expect(await moment()).toEqual([1000, 5n, false]);
});

test("a record of a later version is refused", async () => {
  const { path, json } = withFixture();
  const store = openChain(path(".pchain"));
  store.write(() => store.set("clock", Uint8Array.of(2)));
  await store.close();
  const refusal = { status: 1, error: expect.stringContaining("Upgrade pchain-as") };
  expect(await json("transfer bob 1")).toEqual(refusal);
});
