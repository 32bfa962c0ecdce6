import { accounts, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Nft from "../../build/nft.client.js";

const { alice: minter, bob: owner, carol: operator, dave: spender, erin: stranger } = accounts;

const chain = await testChain();
const nft = await Nft.deploy(chain, { args: ["Plots", "PLOT"] });
for (const id of ["hill", "lake", "wood"]) await nft.mint(id, owner, `ipfs://${id}`);
await nft.as(owner).set_operator(operator, true);
await nft.as(owner).set_spender("hill", spender);

// PRFC-2's topics, byte by byte. Its logs have empty values.
const raw = (address: string) => [...Buffer.from(address, "base64url")];
const HILL = [...Buffer.from("hill")];
const topic = (...parts: (number | number[])[]) => Uint8Array.from(parts.flat());

/** Reads indices from 0 up to the first None, and checks that the next is None too. */
async function list(idAt: (index: bigint) => Promise<string | null>) {
  const ids: string[] = [];
  for (let id; (id = await idAt(BigInt(ids.length))) !== null;) ids.push(id);
  expect(await idAt(BigInt(ids.length + 1))).toBeNull();
  return ids.sort();
}
const ownedBy = (account: string) => list((index) => nft.token_of_owner_by_index(account, index));

describe("minting", () => {
  test("is for the minter, who cannot be replaced", async () => {
    expect(await nft.storage.minter.get()).toBe(minter);
    await expect(nft.as(owner).mint("moor", owner, "")).toFailWith("Only the minter");
    await expect(nft.as(owner).init("Mine", "MINE")).toFailWith("initialised already");
  });

  test("is announced", async () => {
    await expect(nft.mint("moor", owner, "")).toEmit("Minted", { token_id: "moor", owner });
  });

  test("keeps ids unique", async () => {
    await expect(nft.mint("hill", stranger, "")).toFailWith("exists already");
  });
});

describe("views", () => {
  test("name a token's owner and spender, and an owner's operators", async () => {
    expect(await nft.owner("hill")).toBe(owner);
    expect([await nft.spender("hill"), await nft.spender("lake")]).toEqual([spender, null]);
    expect(await nft.is_operator(owner, operator)).toBe(true);
    expect(await nft.is_operator(operator, owner)).toBe(false);
  });

  test("owner fails for an id that is no token's", async () => {
    await expect(nft.owner("moor")).toFailWith("There is no such token");
  });

  test("give the metadata", async () => {
    expect([await nft.collection_name(), await nft.collection_symbol()]).toEqual(["Plots", "PLOT"]);
    expect(await nft.token_uri("lake")).toBe("ipfs://lake");
  });

  test("enumerate the tokens", async () => {
    expect(await nft.total_supply()).toBe(3n);
    expect(await list(nft.token_by_index)).toEqual(["hill", "lake", "wood"]);
    expect(await ownedBy(owner)).toEqual(["hill", "lake", "wood"]);
    expect(await ownedBy(stranger)).toEqual([]);
    expect(await nft.token_by_index(2n ** 32n)).toBeNull();
  });
});

describe("transfer_from", () => {
  test.each(Object.entries({ owner, operator, spender }))(
    "by the %s moves the token, unsets its spender and logs it",
    async (_role, caller) => {
      await expect(nft.as(caller).transfer_from(owner, stranger, "hill")).toEmit(
        topic(0, HILL, raw(owner), 1, raw(stranger)),
        "",
      );
      expect([await nft.owner("hill"), await nft.spender("hill")]).toEqual([stranger, null]);
      expect([await ownedBy(owner), await ownedBy(stranger)]).toEqual([["lake", "wood"], ["hill"]]);
      await expect(nft.as(caller).transfer_from(stranger, owner, "hill")).toFailWith("may not");
    },
  );

  test("lets an operator or a spender take the token", async () => {
    await nft.as(spender).transfer_from(owner, spender, "hill");
    await nft.as(operator).transfer_from(owner, operator, "lake");
    expect([await nft.owner("hill"), await nft.owner("lake")]).toEqual([spender, operator]);
  });

  test("with no recipient burns the token", async () => {
    await expect(nft.as(owner).transfer_from(owner, null, "hill")).toEmit(
      topic(0, HILL, raw(owner), 0),
      "",
    );
    await expect(nft.owner("hill")).toFailWith("There is no such token");
    await expect(nft.token_uri("hill")).toFailWith();
    expect(await nft.spender("hill")).toBeNull();
    expect(await nft.total_supply()).toBe(2n);
    expect(await list(nft.token_by_index)).toEqual(["lake", "wood"]);
    expect(await ownedBy(owner)).toEqual(["lake", "wood"]);
  });

  test("can empty an account, which can then own tokens again", async () => {
    await nft.as(owner).transfer_from(owner, stranger, "hill");
    await nft.as(stranger).transfer_from(stranger, owner, "hill");
    expect(await ownedBy(stranger)).toEqual([]);
    await nft.as(owner).transfer_from(owner, stranger, "lake");
    expect(await ownedBy(stranger)).toEqual(["lake"]);
  });

  test.each([
    ["a stranger", stranger, owner, stranger, "hill", "may not transfer"],
    ["the minter", minter, owner, minter, "hill", "may not transfer"],
    ["another token's spender", spender, owner, spender, "lake", "may not transfer"],
    ["the wrong sender", owner, operator, stranger, "hill", "another owner"],
    ["the owner as recipient", operator, owner, owner, "hill", "owns the token already"],
    ["an id that is no token's", owner, owner, stranger, "moor", "no such token"],
  ])("fails for %s", async (_case, caller, from, to, id, message) => {
    await expect(nft.as(caller).transfer_from(from, to, id)).toFailWith(message);
  });
});

describe("set_spender", () => {
  test.each(Object.entries({ owner, operator }))(
    "by the %s replaces the spender and logs it",
    async (_role, caller) => {
      await expect(nft.as(caller).set_spender("hill", stranger)).toEmit(
        topic(1, HILL, 1, raw(stranger)),
        "",
      );
      expect(await nft.spender("hill")).toBe(stranger);
      await expect(nft.as(spender).transfer_from(owner, spender, "hill")).toFailWith("may not");
    },
  );

  test("with None unsets the spender", async () => {
    await expect(nft.as(owner).set_spender("hill", null)).toEmit(topic(1, HILL, 0), "");
    expect(await nft.spender("hill")).toBeNull();
  });

  test("fails for the spender, a stranger, or an id that is no token's", async () => {
    await expect(nft.as(spender).set_spender("hill", null)).toFailWith("may not set");
    await expect(nft.as(stranger).set_spender("hill", stranger)).toFailWith("may not set");
    await expect(nft.as(owner).set_spender("moor", spender)).toFailWith("no such token");
  });
});

describe("set_operator", () => {
  test("adds to an owner's operators and logs it", async () => {
    await expect(nft.as(owner).set_operator(stranger, true)).toEmit(
      topic(2, raw(owner), raw(stranger), 1),
      "",
    );
    expect(await nft.is_operator(owner, stranger)).toBe(true);
    expect(await nft.is_operator(owner, operator)).toBe(true);
  });

  test("takes the role back and logs it", async () => {
    await expect(nft.as(owner).set_operator(operator, false)).toEmit(
      topic(2, raw(owner), raw(operator), 0),
      "",
    );
    expect(await nft.is_operator(owner, operator)).toBe(false);
    await expect(nft.as(operator).transfer_from(owner, operator, "lake")).toFailWith("may not");
  });
});
