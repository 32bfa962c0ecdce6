import fc from "fast-check";
import { encodeArguments } from "pchain-as";
import { accounts, testChain } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Multisig, { type Action } from "../../build/multisig.client.js";

const { alice, bob, carol, dave, erin } = accounts;
const FUNDS = 1000n;

const chain = await testChain();
const create = (owners: string[], threshold: number) =>
  Multisig.deploy(chain, { args: [owners, threshold] });
const wallet = await create([alice, bob, carol], 2);
await wallet.with({ amount: FUNDS }).deposit();

const pay = (to: string, amount: bigint): Action => ({ kind: "Pay", to, amount });
const change = (owners: string[], threshold: number): Action => ({
  kind: "ChangeOwners",
  owners,
  threshold,
});

/** Calls a method of a wallet. */
function call(target: string, method: string, values: unknown[], amount = 0n): Action {
  const args = encodeArguments(Multisig.abi, method, values) ?? [];
  return { kind: "Call", target, method, args, amount };
}

/** Alice proposes and Bob approves. */
async function agreeOn(action: Action): Promise<bigint> {
  const id = await wallet.propose(action);
  await wallet.as(bob).approve(id);
  return id;
}

describe("a payment", () => {
  test("needs the threshold, and every step has its event", async () => {
    const proposing = wallet.propose(pay(dave, 300n));
    await expect(proposing).toEmit("Proposed", { id: 0n, action: pay(dave, 300n) });
    await expect(proposing).toEmit("Approved", { id: 0n, owner: alice });
    await expect(wallet.execute(0n)).toFailWith("has 1 of 2 approvals");

    await expect(wallet.as(bob).approve(0n)).toEmit("Approved", { id: 0n, owner: bob });
    const executing = wallet.as(carol).execute(0n);
    await expect(executing).toChangeBalances({ [wallet.address]: -300n, [dave]: 300n });
    await expect(executing).toEmit("Executed", { id: 0n });
  });

  test("cannot be replayed", async () => {
    const id = await agreeOn(pay(dave, 300n));
    await wallet.execute(id);
    await expect(wallet.execute(id)).toFailWith("Proposal 0 is not open");
    await expect(wallet.as(carol).approve(id)).toFailWith("Proposal 0 is not open");
    expect(await wallet.propose(pay(dave, 300n))).toBe(1n);
    await expect(wallet.execute(1n)).toFailWith("has 1 of 2 approvals");
  });

  test("stays open if it fails", async () => {
    const id = await agreeOn(pay(dave, FUNDS + 1n));
    await expect(wallet.execute(id)).toFailWith("cannot pay");
    chain.transfer(wallet.address, 1n);
    await expect(wallet.execute(id)).toChangeBalances({ [dave]: FUNDS + 1n });
  });

  test("has the bytes of a Rust enum", async () => {
    const [bytes] = encodeArguments(Multisig.abi, "propose", [pay(dave, 5n)])!;
    expect([...bytes!]).toEqual([0, ...Buffer.from(dave, "base64url"), 5, 0, 0, 0, 0, 0, 0, 0]);
    expect(chain.call(wallet.address, "propose", [bytes!]).exitCode).toBe("Success");
    expect(chain.call(wallet.address, "propose", [Uint8Array.of(3)]).exitCode).toBe("Failed");
  });
});

describe("approvals", () => {
  test("count once for each owner", async () => {
    const id = await wallet.propose(pay(alice, FUNDS));
    await expect(wallet.approve(id)).toFailWith("approved already");
  });

  test("can be taken back, each by its own giver", async () => {
    const id = await agreeOn(pay(dave, 1n));
    await expect(wallet.as(carol).revoke(id)).toFailWith("has not approved");
    await expect(wallet.as(bob).revoke(id)).toEmit("Revoked", { id, owner: bob });
    await expect(wallet.execute(id)).toFailWith("has 1 of 2 approvals");
  });

  test("are for owners only, like everything else", async () => {
    const id = await agreeOn(pay(dave, 1n));
    const stranger = wallet.as(dave);
    await expect(stranger.propose(pay(dave, FUNDS))).toFailWith("not an owner");
    for (const method of [stranger.approve, stranger.revoke, stranger.execute]) {
      await expect(method(id)).toFailWith("not an owner");
    }
  });
});

describe("a change of owners", () => {
  test("takes effect", async () => {
    const id = await agreeOn(change([bob, dave], 1));
    await expect(wallet.execute(id)).toEmit("OwnersChanged", { owners: [bob, dave], threshold: 1 });
    await expect(wallet.propose(pay(alice, 1n))).toFailWith("not an owner");
    const payment = await wallet.as(dave).propose(pay(erin, 1n));
    await expect(wallet.as(dave).execute(payment)).toChangeBalances({ [erin]: 1n });
  });

  test("voids a removed owner's approval, also when they come back", async () => {
    const theft = await wallet.as(carol).propose(pay(carol, FUNDS));
    for (const owners of [
      [alice, bob],
      [alice, bob, carol],
    ]) {
      await wallet.execute(await agreeOn(change(owners, 2)));
      expect(await wallet.proposal(theft)).toBeNull();
      await expect(wallet.approve(theft)).toFailWith("is not open");
    }
  });

  test("to a lower threshold passes no old proposal", async () => {
    const lonely = await wallet.propose(pay(alice, FUNDS));
    await wallet.execute(await agreeOn(change([alice, bob, carol], 1)));
    await expect(wallet.execute(lonely)).toFailWith("is not open");
  });

  const crowd = Array.from({ length: 33 }, (_, n) => Buffer.alloc(32, n + 1).toString("base64url"));

  test.each([
    [[alice, bob], 0, "threshold must be"],
    [[alice, bob], 3, "threshold must be"],
    [[], 0, "threshold must be"],
    [[alice, bob, alice], 3, "listed twice"],
    [crowd, 1, "at most 32 owners"],
  ])("is refused if it is unsound, as is such a wallet (%#)", async (owners, threshold, reason) => {
    await expect(wallet.propose(change(owners, threshold))).toFailWith(reason);
    await expect(create(owners, threshold)).toFailWith(reason);
  });

  test("can name 32 owners, but not the wallet", async () => {
    await expect(wallet.propose(change([wallet.address], 1))).toFailWith("cannot own itself");
    await wallet.execute(await agreeOn(change(crowd.slice(1), 32)));
    expect((await wallet.current_board()).owners).toEqual(crowd.slice(1));
  });
});

describe("a call", () => {
  test("comes from the wallet, with its arguments and Grays", async () => {
    const other = await create([wallet.address], 1);
    const paying = wallet.execute(await agreeOn(call(other.address, "deposit", [], 7n)));
    await expect(paying).toChangeBalances({ [wallet.address]: -7n, [other.address]: 7n });

    await wallet.execute(await agreeOn(call(other.address, "propose", [pay(dave, 7n)])));
    expect(await other.proposal(0n)).toMatchObject({
      action: pay(dave, 7n),
      approvals: [wallet.address],
    });
  });

  test("cannot come back to execute, even through an owner", async () => {
    // The accomplice is an owner of the wallet, and does what the wallet or Erin tells it to.
    const accomplice = await create([wallet.address, erin], 1);
    await wallet.execute(await agreeOn(change([alice, bob, accomplice.address], 2)));
    const payment = await agreeOn(pay(erin, 1n));

    for (const [method, which, reason] of [
      ["execute", "itself", "Re-entrant call"],
      ["execute", "the payment", "Re-entrant call"],
      ["approve", "itself", "is not open"],
    ] as const) {
      const next = (await wallet.storage.next_id.get())!;
      const back = call(wallet.address, method, [which === "itself" ? next : payment]);
      const inner = await accomplice.as(erin).propose(back);
      const outer = await agreeOn(call(accomplice.address, "execute", [inner]));
      await expect(wallet.execute(outer)).toFailWith(reason);
    }

    // It was the moment that was wrong, not the caller.
    const later = await accomplice.as(erin).propose(call(wallet.address, "execute", [payment]));
    await expect(accomplice.as(erin).execute(later)).toChangeBalances({ [wallet.address]: -1n });
  });
});

test("nobody can run init again, not even the wallet", async () => {
  await expect(wallet.as(dave).init([dave], 1)).toFailWith("initialised already");
  await expect(wallet.execute(await agreeOn(call(wallet.address, "init", [[dave], 1])))).toFailWith(
    "initialised already",
  );
  expect((await wallet.current_board()).owners).toEqual([alice, bob, carol]);
});

test("only deposit takes Grays", async () => {
  const paying = wallet.as(dave).with({ amount: 5n });
  await expect(paying.deposit()).toEmit("Deposited", { from: dave, amount: 5n });
  await expect(paying.as(alice).propose(pay(dave, 1n))).toFailWith("does not accept Grays");
});

test("whatever anyone does, it agrees with a model", async () => {
  const person = fc.constantFrom(alice, bob, carol, dave);
  const action = fc.oneof(
    { weight: 2, arbitrary: fc.bigInt(0n, 700n).map((amount) => pay(erin, amount)) },
    fc
      .tuple(fc.uniqueArray(person, { minLength: 2 }), fc.integer({ min: 1, max: 2 }))
      .map(([owners, threshold]) => change(owners, threshold)),
  );
  const method = fc.constantFrom("propose", "approve", "approve", "revoke", "execute", "execute");
  const step = fc.record({ caller: person, method, action, age: fc.bigInt(1n, 3n) });
  const start = chain.snapshot();
  const executed = new Set<string>();

  const property = fc.asyncProperty(fc.array(step, { minLength: 40 }), async (steps) => {
    chain.revert(start);
    let [owners, threshold, funds, count] = [[alice, bob, carol], 2, FUNDS, 0n];
    const open = new Map<bigint, { action: Action; by: Set<string> }>();

    /** Returns whether the step is allowed. */
    function play(caller: string, method: string, action: Action, id: bigint): boolean {
      if (!owners.includes(caller)) return false;
      if (method === "propose") return !!open.set(count++, { action, by: new Set([caller]) });
      const proposal = open.get(id);
      if (!proposal) return false;
      if (method === "approve") return !proposal.by.has(caller) && !!proposal.by.add(caller);
      if (method === "revoke") return proposal.by.delete(caller);
      if (proposal.by.size < threshold) return false;
      if (proposal.action.kind === "Pay") {
        if (proposal.action.amount > funds) return false;
        funds -= proposal.action.amount;
        open.delete(id);
      } else if (proposal.action.kind === "ChangeOwners") {
        ({ owners, threshold } = proposal.action);
        open.clear();
      }
      executed.add(proposal.action.kind);
      return true;
    }

    for (const { caller, method, action, age } of steps) {
      const id = count > age ? count - age : 0n;
      const own = wallet.as(caller);
      const sent = method === "propose" ? own.propose(action) : own[method](id);
      const { exitCode } = await sent.outcome();
      expect(exitCode === "Success").toBe(play(caller, method, action, id));
      expect(chain.balance(wallet.address)).toBe(funds);
    }
    expect(await wallet.current_board()).toMatchObject({ owners, threshold });
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
  expect([...executed].sort()).toEqual(["ChangeOwners", "Pay"]);
});
