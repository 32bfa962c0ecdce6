import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { accounts, testChain } from "../../testkit/index.js";
import { project } from "../support/contracts.js";
import { address, followModel, load, need, option, PEOPLE, person } from "./support.js";
import { personOrNull, string, text } from "./support.js";

const { alice, bob, carol } = accounts;
const ZERO = "A".repeat(43);

const Coin = await load("coin");
const chain = await testChain();
const coin = await Coin.deploy(chain, { args: [alice, null] });

describe("Ownable", () => {
  test("belongs to the deployer, though the init says nothing of it", async () => {
    const Carrot = await load("carrot");
    const carrot = await Carrot.deploy(chain, { args: [1000n] });
    expect(await carrot.contract_owner()).toBe(alice);
    const { events } = await carrot.mint(bob, 5n).outcome();
    expect(events).toMatchObject([{ name: "Minted", fields: { to: bob, amount: 5n } }]);
    await expect(carrot.mint(bob, 5n)).toEmit("Minted", { to: bob });
    expect(await carrot.balance_of(bob)).toBe(10n);

    await expect(carrot.as(bob).mint(bob, 5n)).toFailWith("The caller is not the owner");
    await expect(carrot.as(bob).plant(1n)).toFailWith("initialised already");
    await expect(carrot.with({ amount: 1n }).accept_ownership()).toFailWith(/Grays/);
    expect(await carrot.contract_owner()).toBe(alice);
  });

  test("leaves the deployer nothing if the init names another owner", async () => {
    const other = await Coin.deploy(chain, { args: [alice, bob] });
    expect(await other.contract_owner()).toBe(bob);
    await expect(other.pause()).toFailWith("not the owner");
  });

  test("lets nobody in if its owner was never set", async () => {
    const source = project(`import { Ownable } from "pchain-as/contracts";
        @contract export class Unowned {
          @expose ownable: Ownable = new Ownable();
          @call enter(): void { this.ownable.requireOwner(); }
        }`);
    expect((await compile(source)).warnings).toEqual([
      expect.stringContaining("@init, and there is none"),
    ]);
    const Unowned = await load(source);
    const unowned = await Unowned.deploy(chain);
    expect(await unowned.contract_owner()).toBeNull();
    for (const caller of [alice, ZERO, unowned.address]) {
      await expect(unowned.as(caller).enter()).toFailWith("not the owner");
      await expect(unowned.as(caller).transfer_ownership(caller)).toFailWith("not the owner");
      await expect(unowned.as(caller).accept_ownership()).toFailWith("not on offer");
    }
  });

  test("cannot be taken by a second init, even when it has no owner", async () => {
    await coin.transfer_ownership(bob);
    await coin.renounce_ownership();
    await expect(coin.as(bob).init(bob, bob)).toFailWith("initialised already");
    await expect(coin.as(bob).accept_ownership()).toFailWith("not on offer");
    expect(await coin.contract_owner()).toBeNull();
  });

  test("follows its model, with Pausable", async () => {
    const handTo = (state, owner) => {
      const log = [text("OwnerChanged"), option(state.owner) + option(owner)];
      Object.assign(state, { owner, candidate: null });
      return [log];
    };
    const setPaused = (paused, name) => (state, caller) => {
      need(caller === state.owner && state.paused !== paused);
      state.paused = paused;
      return [[text(name), address(caller)]];
    };
    await followModel(chain, coin, {
      runs: 20,
      length: 15,
      start: { owner: alice, candidate: null, paused: false },
      calls: {
        transfer_ownership: [personOrNull],
        accept_ownership: [],
        renounce_ownership: [],
        pause: [],
        unpause: [],
      },
      methods: {
        transfer_ownership(state, caller, candidate) {
          need(caller === state.owner);
          state.candidate = candidate;
          return [[text("OwnershipOffered"), address(caller) + option(candidate)]];
        },
        accept_ownership(state, caller) {
          need(caller === state.candidate);
          return handTo(state, caller);
        },
        renounce_ownership(state, caller) {
          need(caller === state.owner);
          return handTo(state, null);
        },
        pause: setPaused(true, "Paused"),
        unpause: setPaused(false, "Unpaused"),
      },
      async check(state) {
        expect({
          owner: await coin.contract_owner(),
          candidate: await coin.pending_owner(),
          paused: await coin.is_paused(),
        }).toEqual(state);
      },
    });
  });

  test("is handed over only to the latest offer, and only once", async () => {
    await coin.transfer_ownership(bob);
    await coin.transfer_ownership(carol);
    await expect(coin.as(carol).pause()).toFailWith("not the owner");
    await expect(coin.as(bob).accept_ownership()).toFailWith("not on offer");
    await expect(coin.as(carol).accept_ownership()).toEmit("OwnerChanged", {
      previous: alice,
      owner: carol,
    });
    await expect(coin.as(carol).accept_ownership()).toFailWith("not on offer");
    await expect(coin.pause()).toFailWith("not the owner");
  });
});

describe("Roles", () => {
  test("gives the deployer nothing, and an admin only the right to grant", async () => {
    const other = await Coin.deploy(chain, { args: [bob, null] });
    await expect(other.grant_role("minter", alice)).toFailWith("The caller lacks the role admin");
    await expect(other.as(bob).mint(bob, 1n)).toFailWith("The caller lacks the role minter");
    await other.as(bob).grant_role("minter", carol);
    await other.as(carol).mint(carol, 1n);
    await expect(other.as(carol).grant_role("minter", alice)).toFailWith("lacks the role admin");
  });

  test("follows its model", async () => {
    const ROLES = ["admin", "minter", ""];
    const role = fc.constantFrom(...ROLES);
    const adminOf = (state, role) => state.admins.get(role) ?? "admin";
    const has = (state, role, account) => state.members.has(`${role} ${account}`);
    const set = (state, caller, role, account, isMember) => {
      if (has(state, role, account) === isMember) return [];
      state.members[isMember ? "add" : "delete"](`${role} ${account}`);
      const name = isMember ? "RoleGranted" : "RoleRevoked";
      return [[text(name), string(role) + address(account) + address(caller)]];
    };
    const byAdmin = (isMember) => (state, caller, role, account) => {
      need(has(state, adminOf(state, role), caller));
      return set(state, caller, role, account, isMember);
    };
    await coin.grant_role("admin", bob);
    await followModel(chain, coin, {
      runs: 8,
      length: 30,
      start: { members: new Set([`admin ${alice}`, `admin ${bob}`]), admins: new Map() },
      calls: {
        grant_role: [role, person],
        revoke_role: [role, person],
        renounce_role: [role],
        set_role_admin: [role, role],
      },
      methods: {
        grant_role: byAdmin(true),
        revoke_role: byAdmin(false),
        renounce_role(state, caller, role) {
          need(has(state, role, caller));
          return set(state, caller, role, caller, false);
        },
        set_role_admin(state, caller, role, admin) {
          need(has(state, "admin", caller));
          state.admins.set(role, admin);
          return [[text("RoleAdminChanged"), string(role) + string(admin)]];
        },
      },
      async check(state) {
        for (const role of ROLES) {
          expect(await coin.role_admin(role)).toBe(adminOf(state, role));
          for (const account of PEOPLE) {
            expect(await coin.has_role(role, account)).toBe(has(state, role, account));
          }
        }
      },
    });
  });
});

test("a pause stops every way that tokens move, and nothing else", async () => {
  await coin.grant_role("minter", alice);
  await coin.mint(alice, 9n);
  await coin.pause();
  await coin.set_allowance(bob, 1n);
  const moves = [
    () => coin.mint(alice, 1n),
    () => coin.burn(alice, 1n),
    () => coin.transfer(bob, 1n),
    () => coin.transfer(null, 1n),
    () => coin.as(bob).transfer_from(alice, bob, 1n),
  ];
  for (const move of moves) await expect(move()).toFailWith("The contract is paused");
  await expect(coin.as(bob).unpause()).toFailWith("not the owner");
  await coin.unpause();
  for (const move of moves) await move();
  expect(await coin.balance_of(alice)).toBe(6n);
});
