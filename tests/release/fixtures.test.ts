// Each folder of fixtures/ is named after the release that made it, or the version of the ABI that
// it has, and is never changed.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Chain, defineContract, readAbiFile } from "../../runtime/index.js";
import { workspace } from "../cli/support.js";
import Counter from "./fixtures/abi-1/counter.js";

const KEEPER = "lqjEHv9PCyi5CMMJbvdKpmRY7LNN3w0D9Q5bwtHCFyQ";
const folder = join(import.meta.dirname, "fixtures");

const releases = readdirSync(folder).filter((name) => /^\d/.test(name));

describe.each(releases)("what %s stored", (release) => {
  test("its ABI opens", () => {
    const abis = join(folder, release, "data", "abis");
    const abi = readAbiFile(join(abis, readdirSync(abis)[0]));
    expect(abi.name).toBe("Nft");
    expect(abi.storage.find(({ name }) => name === "owned")).toMatchObject({
      key: "05",
      layout: {
        fastMap: {
          key: "address",
          value: { iterableMap: { key: "string", value: { value: "bool" } } },
        },
      },
    });
  });

  test("its chain, names, waiting transaction and key all still work", async () => {
    const { path, json } = workspace();
    cpSync(join(folder, release, "data"), path(".pchain"), { recursive: true });
    cpSync(join(folder, release, "home"), path("home"), { recursive: true });

    expect(await json("view nft token_of_owner_by_index keeper 1")).toMatchObject({ value: "two" });
    const sent = await json("call nft transfer_from keeper carol one --from keeper");
    expect(sent).toMatchObject({ status: 0, exit_code: "Success" });
    expect(await json("view nft token_of_owner_by_index", [KEEPER], "0")).toMatchObject({
      value: "two",
    });

    // Bob's transaction with nonce 1 has been waiting for this one.
    await json("call nft set_operator carol true --from bob");
    expect(await json("query nonce --address bob")).toMatchObject({ nonce: "2" });
  });
});

test("a client that 0.1.0 wrote, with an ABI of version 1, deploys and calls", async () => {
  const counter = await Counter.deploy(await Chain.create());
  expect(await counter.add(4)).toBe(5);
  expect(await counter.storage.count.get()).toBe(5);
});

test("an ABI of version 2 gives its init, guard, events and variants", async () => {
  const path = (name) => join(folder, "abi-2", name);
  const abi = readAbiFile(path("vault.abi.json"));
  expect(abi).toMatchObject({ abiVersion: 2, init: "open", methods: [{}, { nonPayable: true }] });

  const Vault = defineContract(abi, readFileSync(path("vault.wasm")));
  const deployed = Vault.deploy(await Chain.create(), { args: [9n] });
  expect((await deployed.outcome()).events).toMatchObject([
    { name: "Opened", fields: { limit: 9n } },
  ]);
  const action = { kind: "Pay", to: KEEPER, amount: 5n };
  const vault = await deployed;
  expect((await vault.plan("rent", action).outcome()).events).toMatchObject([
    { name: "Planned", fields: { name: "rent", urgent: true, action } },
  ]);
  expect(await vault.storage.next.get()).toEqual(action);
});
