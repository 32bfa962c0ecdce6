import { spawnSync } from "node:child_process";
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { createFile, replaceFile } from "../../runtime/workspace/write-file.js";
import { example, MAIN, workspace } from "./support.js";

const onUnix = test.skipIf(process.platform === "win32");
const CREATE =
  "transaction create --nonce 0 --gas-limit 200000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";

onUnix("an export replaces nothing, by any path", async () => {
  const { json, path, write } = workspace();
  await json("keys create --name me");
  const stored = path("home", "keys", "me.json");
  const before = readFileSync(stored);
  write("notes.txt", "mine");
  write("empty", "");
  symlinkSync(stored, path("link"));
  symlinkSync(stored, path("bob.json"));
  symlinkSync(path("nowhere"), path("dangling"));
  linkSync(stored, path("hard"));
  const files = readdirSync(path());

  const destinations = [stored, "notes.txt", "empty", "link", "dangling", "hard", "home"];
  for (const flags of [[], ...destinations.map((it) => ["--destination", it])]) {
    expect(await json("keys export --name bob", flags), String(flags)).toEqual({
      status: 2,
      error: expect.stringContaining("an export replaces nothing"),
    });
  }
  expect(readFileSync(stored)).toEqual(before);
  expect(readFileSync(path("notes.txt"), "utf8")).toBe("mine");
  expect(readdirSync(path())).toEqual(files);
});

onUnix("an export may be repeated, and may go to a device", async () => {
  const { json } = workspace();
  for (const destination of ["new/bob.json", "new/bob.json", "/dev/null"]) {
    expect(await json("keys export --name bob --destination", destination)).toMatchObject({
      status: 0,
    });
  }
});

test("of exports that race for one file, the one that succeeds is in it", async () => {
  const { json, path } = workspace();
  const results = await Promise.all(
    ["alice", "bob", "carol"].map((name) => json(`keys export --name ${name} --destination k`)),
  );
  const winners = results.filter(({ status }) => status === 0).map((it) => it.public_key);
  expect(winners).toEqual([JSON.parse(readFileSync(path("k"), "utf8")).public_key]);
  expect(readdirSync(path())).toEqual(["k"]);
});

test.each([
  ["a free name", false],
  ["the name of an empty file", true],
])("of keys that race for %s, the one that succeeds is stored", async (_, isLeftOver) => {
  const { json, run, path, write } = workspace();
  if (isLeftOver) {
    mkdirSync(path("home", "keys"), { recursive: true });
    write("home/keys/bob.json", "");
    expect(await run("keys list --json")).toEqual({
      status: 0,
      stdout: '{"keys":[]}\n',
      stderr: "",
    });
    expect(await json("query nonce --address bob")).toEqual({ status: 0, nonce: "0" });
  }
  const results = await Promise.all([1, 2, 3].map(() => json("keys create --name bob")));
  const winners = results.filter(({ status }) => status === 0);
  expect(winners).toHaveLength(1);
  expect((await json("keys list")).keys).toEqual([
    { name: "bob", public_key: winners[0].public_key },
  ]);
  expect(readdirSync(path("home", "keys"))).toEqual(["bob.json"]);
});

onUnix("a write that fails leaves nothing, and the name stays free", async () => {
  const { json, path, env } = workspace();
  await json("keys export --name bob");
  // A limit of no bytes fails a write just where a full disk does: after the file is made.
  for (const line of ["create --name me", "import --file bob.json", "export --name carol"]) {
    const script = `ulimit -f 0; exec "$0" "$1" keys ${line}`;
    const options = { cwd: path(), env, encoding: "utf8" };
    expect(spawnSync("sh", ["-c", script, process.execPath, MAIN], options)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Cannot write"),
    });
  }
  expect(readdirSync(path(), { recursive: true }).sort()).toEqual([
    "bob.json",
    "home",
    "home/keys",
  ]);
  expect(await json("keys create --name me")).toMatchObject({ status: 0 });
});

onUnix("no other command writes over a key", async () => {
  const { json, path } = workspace();
  await json("keys create --name me");
  await json("keys export --name bob");
  await json("deploy", [example("hello")]);
  const keys = [path("home", "keys", "me.json"), path("bob.json")];
  const before = keys.map((it) => readFileSync(it));
  symlinkSync(keys[0], path("hello.abi.json"));
  for (const parts of [
    [CREATE, "--destination", [keys[0]], "transfer --recipient bob --amount 1"],
    ["query contract --address hello --destination bob.json"],
    ["profile", [example("hello")], "hello_from Alice --output bob.json"],
    ["build", [example("hello")]],
  ]) {
    expect(await json(...parts)).toEqual({
      status: 2,
      error: expect.stringContaining("holds a key"),
    });
  }
  expect(keys.map((it) => readFileSync(it))).toEqual(before);
});

test("a key is known by its content, however it was saved", () => {
  const { write, path } = workspace();
  const exported = '{\r\n  "private_key": "a",\r\n  "public_key": "b"\r\n}';
  for (const content of [
    `\ufeff${exported}`,
    Buffer.from(`\ufeff${exported}`, "utf16le"),
    "age-encryption.org/v1\n-> scrypt",
  ]) {
    expect(() => replaceFile(write("file", content), "new")).toThrow("holds a key");
  }
  replaceFile(write("file", { fields: ["private_key", "public_key"] }), "new");
  expect(createFile(path("file"), "newer")).toBe(false);
  expect(readFileSync(path("file"), "utf8")).toBe("new");
  expect(readdirSync(path())).toEqual(["file"]);
});
