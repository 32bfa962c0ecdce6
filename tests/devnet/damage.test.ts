import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { DevelopmentNode } from "../../runtime/devnet/development-node.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { openChain } from "../../runtime/workspace/data-folder.js";
import { withChain } from "./stored-chain.js";
import { address, PROBE, signed } from "./support.js";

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

/** Where the root page of the latest commit's tree starts: 88 is that of free pages, 136 of records. */
function rootOf(bytes: Buffer, field: number) {
  const pageSize = bytes.readUInt32LE(48);
  const header = bytes.readUInt32LE(152) > bytes.readUInt32LE(pageSize + 152) ? 0 : pageSize;
  return { header, pageSize, start: bytes.readUInt32LE(header + field) * pageSize };
}

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

const PLACES = {
  "the header": (bytes) => range(16, 160).map((at) => rootOf(bytes, 88).header + at),
  "the list of free pages": (bytes) => {
    const { start, pageSize } = rootOf(bytes, 88);
    const places = range(start + 24 + bytes.readUInt16LE(start + 22), start + pageSize);
    return places.filter((at) => at % 8 < 2 || at % 7 === 0);
  },
  "a transaction's key": (bytes) =>
    [...bytes.toString("latin1").matchAll(/transaction\/[\w-]/g)].flatMap(({ index }) => [
      index + (index % 12),
      index + 12,
    ]),
};

test.each(Object.keys(PLACES))("a flipped bit in %s is refused or does no harm", async (place) => {
  const { path, file, hashes } = await withChain(40);
  const whole = readFileSync(file("data.mdb"));
  let refusals = 0;
  for (const [count, at] of PLACES[place](whole).entries()) {
    const bytes = Buffer.from(whole);
    bytes[at] ^= 1 << (count % 7);
    writeFileSync(file("data.mdb"), bytes);
    let store;
    try {
      store = openChain(path(".pchain"));
      const node = new DevelopmentNode(store);
      node.submit(signed({ nonce: 40n }));
      const heights = hashes.map((hash) => node.history.placementOf(hash)?.height);
      expect(heights, `byte ${at}`).toEqual(range(1, 41).map(BigInt));
    } catch (error) {
      if (!(error instanceof PchainError)) throw error;
      expect(error.message).toContain("is damaged");
      expect(error.message).not.toMatch(/delet/i);
      refusals++;
    }
    await store?.close();
  }
  expect(refusals).toBeGreaterThan(10);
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
