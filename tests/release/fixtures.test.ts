// Each folder of fixtures/ was made by the release that it is named after, and is never changed.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readAbiFile } from "../../runtime/index.js";
import { workspace } from "../cli/support.js";

const KEEPER = "lqjEHv9PCyi5CMMJbvdKpmRY7LNN3w0D9Q5bwtHCFyQ";
const folder = join(import.meta.dirname, "fixtures");

describe.each(readdirSync(folder))("what %s stored", (release) => {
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
