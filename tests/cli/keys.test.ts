import { readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { keystore } from "../../cli/arguments/keys.js";
import { decryptKey, encryptKey, readKeyFile } from "../../runtime/workspace/key-file.js";
import { chooseSigner } from "../../runtime/workspace/names.js";
import { address } from "../devnet/support.js";
import { workspace } from "./support.js";

// The first test vector of RFC 8032.
const fromHex = (hex) => Buffer.from(hex, "hex").toString("base64url");
const PRIVATE_HEX = "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";
const PUBLIC_HEX = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
const [PRIVATE, PUBLIC] = [PRIVATE_HEX, PUBLIC_HEX].map(fromHex);
const SIGNATURE_OF_NOTHING = fromHex(
  "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
);

test("a key is stored encrypted and private, and leaves in pchain_client's format", async () => {
  const { json, path, env } = workspace();
  await json(`keys import --private ${PRIVATE} --public ${PUBLIC} --keypair-name me`);
  expect(readFileSync(path("home", "keys", "me.json"), "utf8")).not.toContain(PRIVATE);
  expect(await json("keys sign --keypair-name me --message", [""])).toMatchObject({
    signature: SIGNATURE_OF_NOTHING,
  });

  await json("keys export --keypair-name me");
  expect(JSON.parse(readFileSync(path("me.json"), "utf8"))).toEqual({
    name: "me",
    private_key: PRIVATE,
    public_key: PUBLIC,
    keypair: fromHex(PRIVATE_HEX + PUBLIC_HEX),
  });
  if (process.platform !== "win32") {
    const modes = [path("home", "keys"), path("home", "keys", "me.json"), path("me.json")].map(
      (it) => statSync(it).mode & 0o777,
    );
    expect(modes).toEqual([0o700, 0o600, 0o600]);
  }
  expect(await json("keys import --file me.json")).toEqual({
    status: 2,
    error: 'There is already a key named "me".',
  });
  await json("keys import --file me.json --keypair-name ../Copy");

  env.PCHAIN_AS_PASSWORD = "wrong";
  expect(await json("keys export --keypair-name me")).toMatchObject({
    status: 1,
    error: expect.stringContaining("Wrong password"),
  });
  env.PCHAIN_AS_PASSWORD = "";
  expect((await json("keys create")).error).toContain("set PCHAIN_AS_PASSWORD");
  expect((await json("keys list")).keys).toEqual(
    ["../Copy", "me"].map((name) => ({ name, public_key: PUBLIC })),
  );
});

test("a new key can be funded and can send", async () => {
  const { json } = workspace();
  const { public_key } = await json("keys create --keypair-name me");
  const create =
    "transaction create --nonce 0 --gas-limit 200000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
  await json(create, "transfer --recipient me --amount 2000000");
  await json("transaction submit --file tx.json --keypair-name alice");
  await json(create, "transfer --recipient bob --amount 5");
  expect(await json("transaction submit --file tx.json --keypair-name me")).toMatchObject({
    status: 0,
  });
  expect(await json("query balance --address", [public_key])).toMatchObject({
    balance: String(2_000_000 - 5 - 8 * 166_350),
  });
});

test("a pair that does not match is refused, and not repeated", async () => {
  expect(
    await workspace().json(`keys import --private ${PUBLIC} --public ${PRIVATE} --keypair-name me`),
  ).toEqual({
    status: 2,
    error: "The public key does not belong to the private key. Check both.",
  });
});

test("a key file is bound to its address, and a newer one is refused", () => {
  const key = encryptKey("me", PRIVATE, "caf\u00e9");
  expect(decryptKey(key, "cafe\u0301")).toBe(PRIVATE);
  expect(() => decryptKey({ ...key, public_key: address("bob") }, "caf\u00e9")).toThrow("altered");
  const { write } = workspace();
  expect(() => readKeyFile(write("key.json", { version: 2 }))).toThrow("Upgrade pchain-as");
  expect(() => readKeyFile(write("key.json", { ...key, tag: "AAAA" }))).toThrow(
    "tag must be 16 bytes",
  );
});

test("an export replaces no file that was not named", async () => {
  const { json, write } = workspace();
  const file = write("bob.json", "mine");
  expect(await json("keys export --keypair-name bob")).toMatchObject({ status: 2 });
  expect(readFileSync(file, "utf8")).toBe("mine");
});

test("the default sender is refused for a distant node", () => {
  const names = { keystore, publicUrl: "https://node.example" };
  expect(() => chooseSigner(names, undefined)).toThrow("--allow-development-keys");
});
