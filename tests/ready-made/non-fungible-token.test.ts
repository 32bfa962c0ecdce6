import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { accounts, testChain } from "../../testkit/index.js";
import { address, followModel, load, need, option, PEOPLE, person } from "./support.js";
import { personOrNull, reenter, text } from "./support.js";

const { alice, bob, carol } = accounts;

const Plots = await load("plots");
const chain = await testChain();
const plots = await Plots.deploy(chain, { args: [] });

async function list(idAt) {
  const ids = [];
  for (let id; (id = await idAt(BigInt(ids.length))) !== null;) ids.push(id);
  expect(await idAt(BigInt(ids.length + 1))).toBeNull();
  return ids.sort();
}
const ownedBy = (owner) => list((index) => plots.token_of_owner_by_index(owner, index));

test("follows a model of PRFC-2 and its extensions, to the byte of its logs", async () => {
  const IDS = ["", "hill", "é😀", "lake"];
  const id = fc.constantFrom(...IDS);
  const manages = ({ operators }, caller, owner) =>
    caller === owner || operators.has(owner + caller);
  const move = ({ tokens }, from, to, id) => {
    need(tokens.get(id)?.owner === from && to !== from);
    if (to) tokens.set(id, { owner: to, spender: null });
    else tokens.delete(id);
    return [[`00${text(id)}${address(from)}${option(to)}`, ""]];
  };
  const tokens = new Map(IDS.slice(0, 3).map((id) => [id, { owner: bob, spender: null }]));
  for (const id of tokens.keys()) await plots.mint(bob, id);
  await followModel(chain, plots, {
    length: 60,
    start: { tokens, operators: new Set() },
    calls: {
      mint: [person, id],
      burn: [person, id],
      transfer_from: [person, personOrNull, id],
      set_spender: [id, personOrNull],
      set_operator: [person, fc.boolean()],
    },
    methods: {
      mint({ tokens }, caller, owner, id) {
        need(caller === alice && !tokens.has(id));
        tokens.set(id, { owner, spender: null });
      },
      burn(state, caller, from, id) {
        need(caller === alice);
        return move(state, from, null, id);
      },
      transfer_from(state, caller, from, to, id) {
        const token = state.tokens.get(id);
        need(token && (manages(state, caller, token.owner) || caller === token.spender));
        return move(state, from, to, id);
      },
      set_spender(state, caller, id, spender) {
        const token = state.tokens.get(id);
        need(token && manages(state, caller, token.owner));
        token.spender = spender;
        return [[`01${text(id)}${option(spender)}`, ""]];
      },
      set_operator({ operators }, caller, operator, approved) {
        operators[approved ? "add" : "delete"](caller + operator);
        return [[`02${address(caller)}${address(operator)}0${Number(approved)}`, ""]];
      },
    },
    async check({ tokens, operators }) {
      const ids = [...tokens.keys()].sort();
      expect(await plots.total_supply()).toBe(BigInt(ids.length));
      expect(await list(plots.token_by_index)).toEqual(ids);
      for (const id of IDS) {
        expect(await plots.has(id)).toBe(tokens.has(id));
        expect(await plots.spender(id)).toBe(tokens.get(id)?.spender ?? null);
      }
      for (const id of ids) expect(await plots.owner(id)).toBe(tokens.get(id).owner);
      for (const owner of PEOPLE) {
        expect(await ownedBy(owner)).toEqual(ids.filter((id) => tokens.get(id).owner === owner));
        for (const other of PEOPLE) {
          expect(await plots.is_operator(owner, other)).toBe(operators.has(owner + other));
        }
      }
    },
  });
});

test("has an owner for each token beside the contract's, who alone can mint", async () => {
  await plots.mint(bob, "hill");
  expect([await plots.owner("hill"), await plots.contract_owner()]).toEqual([bob, alice]);
  await expect(plots.as(bob).mint(bob, "lake")).toFailWith("The caller is not the owner");
  await expect(plots.as(bob).init()).toFailWith("initialised already");
  await expect(plots.transfer_from(bob, alice, "hill")).toFailWith("may not transfer");
});

test("an id that is issued again has no spender from its former life", async () => {
  await plots.mint(bob, "hill");
  await plots.as(bob).set_spender("hill", carol);
  await plots.burn(bob, "hill");
  await expect(plots.owner("hill")).toFailWith("There is no such token");
  await expect(plots.token_uri("hill")).toFailWith("no such token");
  await plots.mint(alice, "hill");
  expect(await plots.token_uri("hill")).toBe("plot:hill");
  await expect(plots.as(carol).transfer_from(alice, carol, "hill")).toFailWith("may not transfer");
});

test("onTransfer can stop an issue, a transfer and a burn", async () => {
  await plots.mint(alice, "hill");
  await plots.pause();
  await expect(plots.mint(alice, "lake")).toFailWith("paused");
  await expect(plots.transfer_from(alice, bob, "hill")).toFailWith("paused");
  await expect(plots.burn(alice, "hill")).toFailWith("paused");
});

describe("a contract that onTransfer calls", async () => {
  const listener = await reenter(chain, plots, Plots.abi);

  test("cannot send one token twice", async () => {
    await plots.mint(listener.address, "hill");
    await listener.plan("transfer_from", listener.address, carol, "hill");
    const sale = plots.as(listener.address).transfer_from(listener.address, bob, "hill");
    await expect(sale).toFailWith("may not transfer");
  });

  test("can send on what it has just been given, and the lists follow", async () => {
    await plots.mint(alice, "hill");
    await listener.plan("transfer_from", listener.address, carol, "hill");
    await plots.transfer_from(alice, listener.address, "hill");
    const lists = await Promise.all([alice, listener.address, carol].map(ownedBy));
    expect(lists).toEqual([[], [], ["hill"]]);
    expect(await list(plots.token_by_index)).toEqual(["hill"]);
  });
});
