// The built package, bundled as a web page would be, in a realm that has nothing of Node.
import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { build } from "rolldown";
import { expect, onTestFinished, test } from "vitest";
import { probe, servedNode } from "../devnet/support.js";
import { merkleProof, visit } from "./page.js";

const {
  output: [bundle],
} = await build({
  input: fileURLToPath(new URL("page.js", import.meta.url)),
  platform: "browser",
  write: false,
  output: { format: "iife", name: "page", codeSplitting: false },
});

function openPage(code = bundle.code) {
  const { AbortSignal, atob, btoa, crypto, fetch, performance, setTimeout } = globalThis;
  const web = { AbortSignal, atob, btoa, crypto, fetch, performance, setTimeout, TextDecoder, URL };
  const realm = createContext({
    ...web,
    AbortController,
    URLSearchParams,
    OuterEncoder: TextEncoder,
  });
  // An encoder must give arrays of the realm's own.
  const prelude = `globalThis.self = globalThis;
    globalThis.TextEncoder = class { encode = (text) => new Uint8Array(new OuterEncoder().encode(text)); };`;
  runInContext(prelude + code, realm);
  return realm;
}

test("the bundle has no module of Node, and none of our code in it names Buffer", () => {
  expect(
    [...bundle.imports, ...bundle.dynamicImports].filter((id) => id !== bundle.fileName),
  ).toEqual([]);
  const own = Object.entries(bundle.modules).filter(([id]) => /dist.runtime/.test(id));
  expect(own.length).toBeGreaterThan(50);
  const usesNode = ([, { code }]) => /["']node:|\bBuffer\.\w+|\bprocess\.\w/.test(code);
  expect(own.filter(usesNode).map(([id]) => id)).toEqual([]);
});

test("a page gets the receipts and state that Node does, from a Chain and from a node", async () => {
  const realm = openPage();
  const contract = { abi: probe.abi, wasm: Buffer.from(probe.wasm).toString("base64url") };
  const seen = JSON.parse(await realm.page.visit(contract, (await servedNode()).url));
  expect(seen).toEqual(JSON.parse(await visit(contract, (await servedNode()).url)));
  for (const { outcomes, total, stored } of Object.values(seen)) {
    expect(outcomes.map((it) => it.exitCode)).toEqual([...Array(4).fill("Success"), "Failed"]);
    expect([total, stored]).toEqual([1, 1]);
  }
  const names = "[typeof Buffer, typeof process, typeof require, typeof global].join()";
  expect(runInContext(names, realm)).toBe("undefined,undefined,undefined,undefined");
});

test("every error keeps its name through a minifier", async () => {
  const { output } = await build({
    input: fileURLToPath(new URL("../../dist/runtime/index.js", import.meta.url)),
    platform: "browser",
    write: false,
    output: { format: "iife", name: "page", codeSplitting: false, minify: true },
  });
  const errors = Object.entries(openPage(output[0].code).page).filter(([it]) => /Error$/.test(it));
  expect(errors.length).toBeGreaterThan(10);
  expect(errors.map(([, { name }]) => name)).toEqual(errors.map(([name]) => name));
});

test("a page builds the Merkle trees that Node does", () => {
  expect(openPage().page.merkleProof(5)).toBe(merkleProof(5));
});

test("a page is told what it cannot do, sends a URL's password, and follows a 307", async () => {
  const { page } = openPage();
  expect(() => page.readAbiFile("a.abi.json")).toThrow("A browser cannot read the file");
  const seen = [];
  const server = createServer(({ headers, url }, response) => {
    seen.push(headers.authorization);
    response
      .writeHead(url === "/elsewhere" ? 404 : 307, { location: "/elsewhere", connection: "close" })
      .end();
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = new page.Client(`http://me:s%40%C3%A9@127.0.0.1:${server.address().port}`);
  await expect(client.height()).rejects.toThrow("with status 404");
  expect(seen).toEqual(Array(2).fill(`Basic ${Buffer.from("me:s@é").toString("base64")}`));
  await once(server.close(), "close");
  await expect(client.height()).rejects.toThrow("nothing answers there");
});
