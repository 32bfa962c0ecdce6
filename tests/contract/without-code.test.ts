import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build as esbuild } from "esbuild";
import { Client, defineContract } from "pchain-as";
import { accounts, testChain } from "pchain-as/testkit";
import { build as vite } from "vite";
import { expect, test } from "vitest";
import Imitator from "../../build/imitator.client.js";
import Mint, { withoutCode } from "../../build/mint.client.js";
import { clientSource } from "../../compiler/client/client.js";
import { canCall } from "../../runtime/contract/can-call.js";
import { readModule } from "../../runtime/wasm/module.js";
import { servedNode } from "../devnet/support.js";
import { project } from "../support/contracts.js";

const ROOT = join(import.meta.dirname, "../..");

function projectWith(page) {
  const folder = project({ "mint.client.ts": clientSource(Mint.abi, Mint.wasm), "page.ts": page });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/pchain-as"));
  return folder;
}

test("a client without code checks storage and events by the hash, and cannot deploy", async () => {
  const client = new Client((await servedNode()).url);
  const { address } = await Imitator.deploy(client);
  const token = defineContract(Imitator.abi).at(client, address);
  expect((await token.mint(accounts.bob, 5n).outcome()).events).toHaveLength(1);
  expect(await token.storage.supply.get()).toBe(5n);
  const other = withoutCode.at(client, address);
  await expect(other.storage.supply.get()).rejects.toThrow("the key of supply holds limit");
  await expect(defineContract(Imitator.abi).deploy(await testChain())).rejects.toThrow(
    "This client of Imitator has no code, so it cannot deploy.",
  );
});

test("the reader of imports agrees with the whole reader, and doubts what is cut short", () => {
  for (const { wasm } of [Mint, Imitator]) {
    expect(canCall(wasm)).toBe(readModule(wasm).imports.some(({ name }) => name === "call"));
    expect(canCall(wasm.subarray(0, -1))).toBe(true);
  }
  expect([canCall(Mint.wasm), canCall(Imitator.wasm)]).toEqual([true, false]);
});

test.each([
  ["{ withoutCode as Mint }", false],
  ["Mint", true],
])("a bundle that imports %s has the code: %s", async (imported, hasCode) => {
  const folder = projectWith(`import ${imported} from "./mint.client.js"; console.log(Mint.at);`);
  const [entry, external] = [join(folder, "page.ts"), ["pchain-as"]];
  const byEsbuild = await esbuild({ entryPoints: [entry], bundle: true, write: false, external });
  const { output } = await vite({
    root: folder,
    configFile: false,
    logLevel: "silent",
    build: { write: false, rolldownOptions: { input: entry, external } },
  });
  for (const text of [byEsbuild.outputFiles[0].text, output[0].code]) {
    expect(text).toContain(Mint.abi.build.wasmHash);
    expect(text.includes(Buffer.from(Mint.wasm).toString("base64url"))).toBe(hasCode);
  }
});

test("events are typed by the client, with or without its code", async () => {
  const folder = projectWith(`
    import { type ContractEvent, Client, defineContract, listEvents, watchEvents } from "pchain-as";
    import Mint, { withoutCode } from "./mint.client.js";
    const client = new Client("http://127.0.0.1:1");
    const mint: Mint = withoutCode.at(client, "");
    const minted = await listEvents(mint.as("bob"), { name: "Minted", from: 1, to: 2n });
    const amounts: bigint[] = minted.map(({ fields, height }) => fields.amount + height);
    const one: ContractEvent<Mint, "Minted"> | undefined = minted[0];
    const all: ContractEvent<Mint>[] = await listEvents(await Mint.deploy(client, { args: ["", 1n] }));
    for (const event of all) if (event.name === "Listed") event.fields.prices.get("hay")?.toFixed();
    const stop: () => void = watchEvents(mint, ({ fields }) => fields.tags.join(), { name: "Listed" });
    watchEvents(mint, async (event) => event.name === "Minted" && event.fields.to.length);
    watchEvents(mint, (event: ContractEvent<Mint>) => event.hash, { onError: (error) => error.message });
    const loose = await listEvents(defineContract(Mint.abi).at(client, ""), { name: "Any" });
    loose[0]!.fields.anything;
    // @ts-expect-error
    all[0]!.fields.amount;
    // @ts-expect-error
    minted[0]!.fields.tags;
    // @ts-expect-error
    listEvents(mint, { name: "Mined" });
    // @ts-expect-error
    listEvents(Mint);
    // @ts-expect-error
    watchEvents(mint, (event: ContractEvent<Mint, "Minted">) => event);
    // @ts-expect-error
    withoutCode.deploy;
    // @ts-expect-error
    withoutCode.at(client, "").mint("", "1");`);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 page.ts";
  const run = promisify(execFile)(process.execPath, [tsc, ...flags.split(" ")], { cwd: folder });
  expect((await run.catch((error) => error)).stdout).toBe("");
});
