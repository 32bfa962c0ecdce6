import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { DevelopmentNode } from "../../runtime/devnet/development-node.js";
import { createChain, openChain } from "../../runtime/workspace/data-folder.js";
import { workspace } from "../cli/support.js";
import { address, PROBE, signed } from "./support.js";

async function withChain(blocks: number) {
  const space = workspace();
  await createChain(space.path(".pchain"), "v1");
  const node = new DevelopmentNode(openChain(space.path(".pchain")));
  for (let nonce = 0n; nonce < blocks; nonce++) node.submit(signed({ nonce }));
  await node.close();
  return { ...space, file: (name) => space.path(".pchain", "chain", name) };
}

const edit = (change) => (file) =>
  writeFileSync(file("data.mdb"), change(readFileSync(file("data.mdb"))));

test.each([
  [
    "a newer format",
    (file) => writeFileSync(file("format.json"), '{"version":2}'),
    "Upgrade pchain-as",
  ],
  ["an unreadable format", (file) => writeFileSync(file("format.json"), "{"), "not valid JSON"],
  ["no format", (file) => rmSync(file("format.json")), "format.json is missing"],
  ["no data", (file) => rmSync(file("data.mdb")), "data.mdb is missing"],
  ["empty data", edit(() => ""), "data.mdb is empty"],
  ["other data", edit((bytes) => bytes.fill("text")), "is not an LMDB file"],
  ["data cut in half", edit((bytes) => bytes.subarray(0, bytes.length / 2)), "is cut short"],
  // The first page's commit number. Believing it would undo the latest block or skip to an old one.
  ["a header from the future", edit((bytes) => bytes.fill(1, 155, 156)), "has a broken header"],
  ["zeroed pages", edit((bytes) => bytes.fill(0, bytes.length / 2)), "has a broken page"],
  ["overwritten pages", edit((bytes) => bytes.fill(0xa5, bytes.length / 2)), "has a broken page"],
])("a folder with %s is refused untouched", async (_, damage, message) => {
  const { json, file } = await withChain(20);
  damage(file);
  const contents = () =>
    readdirSync(file("")).map((name) => [name, readFileSync(file(name), "base64")]);
  const before = contents();
  expect(await json("deploy", [PROBE])).toEqual({
    status: 1,
    error: expect.stringContaining(message),
  });
  expect(contents()).toEqual(before);
});

test("an altered record is refused, never believed", async () => {
  const { json, file } = await withChain(20);
  const bytes = readFileSync(file("data.mdb"));
  const balance = Buffer.alloc(8);
  balance.writeBigUInt64LE(10n ** 16n + 20n);
  expect(bytes.includes(balance)).toBe(true);
  for (let at; (at = bytes.indexOf(balance)) >= 0;) bytes[at]++;
  writeFileSync(file("data.mdb"), bytes);
  expect(await json("deploy", [PROBE], "--from bob")).toEqual({
    status: 1,
    error: expect.stringMatching(/is damaged.*has been altered/),
  });
  expect(readFileSync(file("data.mdb")).equals(bytes)).toBe(true);
});

test("opening reads as little after many blocks as after one", async () => {
  const reads = [];
  for (const blocks of [1, 60]) {
    const store = openChain((await withChain(blocks)).path(".pchain"));
    const get = vi.spyOn(store, "get");
    expect(new DevelopmentNode(store).latest().state.nonce(address("alice"))).toBe(BigInt(blocks));
    reads.push(get.mock.calls.length);
    await store.close();
  }
  expect(reads[1]).toBe(reads[0]);
});

test("a write that fails leaves the node as it was", async () => {
  const store = openChain((await withChain(1)).path(".pchain"));
  const node = new DevelopmentNode(store);
  const { hash } = node.latest();
  const set = store.set.bind(store);
  const failing = vi.spyOn(store, "set").mockImplementation((key, value) => {
    if (key === "head") throw new Error("disk full");
    set(key, value);
  });
  expect(() => node.submit(signed({ nonce: 1n }))).toThrow("disk full");
  failing.mockRestore();
  expect(node.latest().hash).toBe(hash);
  node.submit(signed({ nonce: 1n }));
  expect(node.latest().state.nonce(address("alice"))).toBe(2n);
  await node.close();
});
