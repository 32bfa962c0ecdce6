// What is not damage: a backup, a lack of permission, a full disk, a lacking binary.
import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { open } from "lmdb";
import { expect, test } from "vitest";
import { DevelopmentNode } from "../../runtime/devnet/development-node.js";
import { findLmdbFault } from "../../runtime/devnet/lmdb-check.js";
import { openChain } from "../../runtime/workspace/data-folder.js";
import { MAIN, workspace } from "../cli/support.js";
import { withChain } from "./stored-chain.js";
import { signed } from "./support.js";

// A compact copy makes its commit's number odd, so both kinds of number are tried.
test.each([
  [true, 20],
  [true, 21],
  [false, 20],
])("LMDB's own backup (compact: %s) of %i blocks opens, and grows", async (isCompact, blocks) => {
  const { path, file, hashes } = await withChain(blocks);
  mkdirSync(path("copy", "chain"), { recursive: true });
  const database = open(file(""), { noSubdir: false });
  await database.backup(path("copy", "chain"), isCompact);
  await database.close();
  expect(() => openChain(path("copy"))).toThrow(/^Cannot open .* format.json is missing. Copy it/);
  copyFileSync(file("format.json"), path("copy", "chain", "format.json"));
  for (let nonce = BigInt(blocks); nonce < blocks + 3; nonce++) {
    const node = new DevelopmentNode(openChain(path("copy")));
    node.submit(signed({ nonce }));
    expect(node.history.head().height).toBe(nonce + 1n);
    expect(node.history.placementOf(hashes[4]).height).toBe(5n);
    await node.close();
  }
});

test("no state that LMDB leaves is called damaged", async () => {
  const { path, file } = await withChain(0);
  const store = openChain(path(".pchain"));
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  for (let commit = 0; commit < 150; commit++) {
    store.write(() => {
      for (let change = below(30); change >= 0; change--) {
        const size = [10, 300, 3000, 9000, 50_000][below(5)] + below(50);
        store.set(`key ${below(300)}`, below(3) ? new Uint8Array(size) : undefined);
      }
    });
    expect(findLmdbFault(file("data.mdb"), Infinity)).toBeUndefined();
  }
  await store.close();
});

test.skipIf(process.platform === "win32").each([
  ["", 0o000],
  ["chain", 0o000],
  ["chain/format.json", 0o000],
  ["chain/data.mdb", 0o000],
  ["chain/data.mdb", 0o444],
  ["chain/lock.mdb", 0o444],
])("a lack of permission on .pchain/%s is called that", async (name, mode) => {
  const { path } = await withChain(1);
  for (const it of ["", "chain", "chain/format.json", "chain/data.mdb", "chain/lock.mdb"]) {
    chmodSync(path(".pchain", it), 0o777);
  }
  chmodSync(path(), 0o777);
  chmodSync(path(".pchain", name), mode);
  const module = new URL("../../dist/runtime/workspace/local-chain.js", import.meta.url);
  // Root may read anything, so it becomes nobody once the code is loaded.
  const script = `
    const { connectLocal } = await import(${JSON.stringify(module)});
    if (process.getuid() === 0) process.setuid(65534);
    try { connectLocal(".pchain"); } catch (error) { console.log(error.message); }`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: path(),
    encoding: "utf8",
  });
  chmodSync(path(".pchain", name), 0o777);
  expect(stdout).toMatch(/^Cannot .*: permission is denied\.\n$/);
});

test.skipIf(process.platform === "win32")("the lock has disk behind all of it", async () => {
  const { blocks, size } = statSync((await withChain(0)).file("lock.mdb"));
  expect(blocks * 512).toBeGreaterThanOrEqual(size);
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

test.skipIf(!canMount)("a full disk is called that, and loses nothing", () => {
  const { path, env } = workspace();
  const script = `
    mount -t tmpfs -o size=256k none "$PWD" && cd "$PWD"
    pay() { "$0" "$1" transfer bob 1 2>&1 >/dev/null; echo "status $?"; }
    for room in 8 40; do head -c $((256 - room))k /dev/zero >filler; pay "$1"; done
    rm filler; pay "$1"
    cat /dev/zero >filler 2>/dev/null; pay "$1"
    rm filler; pay "$1"
    "$0" "$1" --json query nonce --address alice`;
  const { stdout } = spawnSync("unshare", ["-rm", "sh", "-c", script, process.execPath, MAIN], {
    cwd: path(),
    env,
    encoding: "utf8",
  });
  const full = "[^\\n]*the disk is full[^\\n]*\\nstatus 1\\n";
  expect(stdout).toMatch(
    new RegExp(`^(${full}){2}status 0\\n${full}status 0\\n.*"nonce": ?"?2\\b`, "s"),
  );
});

test("without LMDB's binary, the error says how to get it", async () => {
  const { write, env, json } = workspace();
  // What `--omit=optional` leaves: the package, but not the one for this platform.
  const preload = write(
    "no-binary.mjs",
    `import Module from "node:module";
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) =>
      resolve(name.startsWith("@lmdb/") ? "no such package" : name, ...rest);`,
  );
  env.NODE_OPTIONS = `--import=${pathToFileURL(preload)}`;
  expect(await json("transfer bob 1")).toEqual({
    status: 1,
    error: expect.stringContaining("npm install --include=optional"),
  });
});
