import { expect, it } from "vitest";
import { encodeValue } from "../../runtime/abi/values.js";
import { Deployments } from "../../runtime/workspace/deployments.js";
import { address, explored, library, plain } from "./support.js";

const pairsOf = ({ rows }) => rows.map(({ key, value }) => [plain(key), plain(value)]);
const fieldAt = (name) => library.abi.storage.findIndex((it) => it.name === name);
const methodAt = (name) => library.abi.methods.findIndex((it) => it.name === name);

it.each([false, true])("pages each kind of collection, on disk: %s", async (isOnDisk) => {
  const { ask, deploy } = await explored({ isOnDisk });
  const contract = deploy(library);
  const count = 300;
  contract.call("fill", count);
  const models = { numbers: (i) => i + 100, squares: (i) => i * i, doubles: (i) => i * 2 };
  for (const [name, valueOf] of Object.entries(models)) {
    const [query, pairs] = [{ address: contract.address, field: fieldAt(name) }, []];
    for (let page = await ask("collection", query); ;) {
      expect(page.rows).toHaveLength(25);
      pairs.push(...pairsOf(page));
      if (!page.next) break;
      page = await ask("collection", { ...query, from: page.next });
    }
    const expected = Array.from({ length: count }, (_, i) => [`${i}`, `${valueOf(i)}`]);
    expect(pairs.sort((a, b) => a[0] - b[0])).toEqual(expected);
    expect(pairsOf(await ask("collection", { ...query, key: "257" }))).toEqual([expected[257]]);
    expect(pairsOf(await ask("collection", { ...query, key: "300" }))).toEqual([
      ["300", undefined],
    ]);
    expect(await ask("collection", { ...query, key: "x" })).toMatchObject({ refused: 400 });
  }
});

it("shows fields by name, and opens a nested collection", async () => {
  const { ask, deploy } = await explored();
  const contract = deploy(library);
  contract.call("note", "Read");
  contract.call("shelve", "poems", { title: "Odes", reader: address("carol") });
  const { rows } = await ask("storage", contract);
  expect(rows.slice(0, 2).map(({ name, type, value }) => [name, type, plain(value)])).toEqual([
    ["motto", "string", '"Read"'],
    ["visits", "u32", undefined],
  ]);
  const field = fieldAt("shelves");
  const query = { address: contract.address, field, path: rows[field].collection.rows[0].step };
  const shelf = await ask("collection", query);
  expect([plain(shelf.title), shelf.type]).toEqual(['shelves["poems"]', "Vector<Book>"]);
  expect(pairsOf(shelf)).toEqual([["0", '{ title: "Odes", reader: <carol> }']]);
  expect(await ask("collection", { ...query, path: "00000000" })).toMatchObject({ refused: 404 });
  const code = await ask("code", contract);
  expect(code.parts.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(library.wasm.length);
});

it("takes a deployment's own ABI, and no name whose code is not there", async () => {
  const { ask, deploy, dataFolder, url } = await explored();
  const storage = library.abi.storage.map((it) => ({ ...it, name: `my_${it.name}` }));
  const twin = deploy(
    { ...library, abi: { ...library.abi, name: "Twin", storage } },
    { name: "twin" },
  );
  const other = deploy(library);
  new Deployments(dataFolder, url).remember(
    { name: "stale", wasm: Uint8Array.of(1) },
    other.address,
  );
  expect((await ask("storage", twin)).rows[0].name).toBe("my_motto");
  expect((await ask("storage", other)).rows[0].name).toBe("motto");
  expect((await ask("contracts")).rows.map(({ account }) => account.name)).toEqual([
    "Library",
    "twin",
  ]);
  expect(await ask("search", { q: "stale" })).toEqual([]);
});

it("views and calls methods with the words that the command takes", async () => {
  const { ask, deploy, node } = await explored({ blockTime: 86_400 });
  const contract = deploy(library);
  const call = (name, words, rest?) => {
    const body = JSON.stringify({
      address: contract.address,
      method: methodAt(name),
      words,
      ...rest,
    });
    return ask("call", {}, { method: "POST", body });
  };
  expect(plain((await call("half", ["1_000", "true"])).view.result)).toBe("500");
  expect((await call("half", ["7", "true"])).failure.reason).toBe("The number is odd");

  const from = address("dave");
  await call("visit", [], { from, amount: "1.5 XPLL" });
  const sent = await call("shelve", ["a", '{"title": "B", "reader": "erin"}'], { from });
  node.mine();
  const { status, signer, summary } = await ask("transaction", sent);
  expect([status, signer.name]).toEqual(["Success", "dave"]);
  expect(plain(summary)).toBe('<Library>.shelve("a", { title: "B", reader: <erin> })');
  const { state } = node.latest();
  expect(state.balance(contract.address)).toBe(150_000_000n);
  expect(state.storage(contract.address, Uint8Array.of(1))).toEqual(encodeValue("u32", 1));

  for (const [refusal, words] of [
    [await call("half", ["-1", "true"]), "number"],
    [await call("half", ["1"]), "takes 2 arguments"],
    [await call("missing", []), "The method"],
    [await call("visit", [], { from, amount: "lots" }), "The amount"],
    [await call("half", ["2", "true"], { from, amount: "1" }), "@view"],
    [await call("visit", [], { from: contract.address }), "development account"],
    [await ask("call", {}, { method: "POST", body: "{" }), "not JSON"],
    [await ask("call", {}, { method: "POST", body: "null" }), "an object"],
  ]) {
    expect(refusal).toEqual({ refused: 400, message: expect.stringContaining(words) });
  }
  expect(node.waiting()).toEqual([]);
});
