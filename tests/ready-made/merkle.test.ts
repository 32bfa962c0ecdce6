import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MerkleTree } from "../../runtime/index.js";
import { accounts, testChain } from "../../testkit/index.js";
import { followModel, load, need, PEOPLE, person, reenter } from "./support.js";

const { alice, bob, carol } = accounts;
const GRANT = ["address", "u64"];

const Coin = await load("coin");
const chain = await testChain();
const coin = await Coin.deploy(chain, { args: [alice, null] });

describe("verifyMerkleProof", () => {
  test("takes each leaf of a tree of any size with its own proof, and with no other", async () => {
    for (const size of [1, 2, 3, 4, 5, 6, 7, 11]) {
      const tickets = Array.from({ length: size }, (_, at) => ({
        holder: `é😀${at}`,
        seats: Array(at).fill(300),
        payer: at % 2 ? bob : null,
      }));
      const tree = new MerkleTree({ defined: "Ticket" }, tickets, Coin.abi);
      for (const [at, ticket] of tickets.entries()) {
        const proof = tree.proof(ticket);
        const holds = (leaf, path) => coin.has_ticket(tree.root, leaf, path);
        expect(await holds(ticket, proof)).toBe(true);
        expect(await holds({ ...ticket, payer: carol }, proof)).toBe(false);
        expect(await holds(ticket, [...proof, tree.root])).toBe(false);
        if (size === 1) continue;
        expect(await holds(ticket, proof.slice(0, -1))).toBe(false);
        expect(await holds(tickets[(at + 1) % size], proof)).toBe(false);
      }
    }
  });

  test("does not take an inner node for a leaf", async () => {
    const pairs = [1, 2].map((byte) => new Uint8Array(64).fill(byte));
    const tree = new MerkleTree({ fixedBytes: 64 }, pairs);
    expect(await coin.has_pair(tree.root, pairs[0], tree.proof(pairs[0]))).toBe(true);
    const [left, right] = pairs.map((pair) => tree.proof(pair)[0]);
    for (const halves of [Buffer.concat([left, right]), Buffer.concat([right, left])]) {
      expect(await coin.has_pair(tree.root, halves, [])).toBe(false);
    }
  });
});

describe("an airdrop on MerkleClaims", () => {
  const grants = [
    [alice, 1n],
    [alice, 2n],
    [bob, 2n],
    [carol, 3n],
    [carol, 1n],
  ];
  const tree = new MerkleTree(GRANT, grants);

  test("pays nothing before it has a root", async () => {
    await expect(coin.claim(bob, 2n, [])).toFailWith("The proof does not match the root");
    await expect(coin.claim(bob, 2n, tree.proof([bob, 2n]))).toFailWith("does not match");
  });

  test("refuses a replayed claim, by anyone and under a new root", async () => {
    await coin.set_root(tree.root);
    const claim = [bob, 2n, tree.proof([bob, 2n])];
    await coin.as(carol).claim(...claim);
    await expect(coin.as(bob).claim(...claim)).toFailWith("claimed already");
    await coin.set_root(new MerkleTree(GRANT, [[bob, 2n]]).root);
    await expect(coin.claim(bob, 2n, [])).toFailWith("claimed already");
    expect([await coin.balance_of(bob), await coin.balance_of(carol)]).toEqual([2n, 0n]);
  });

  test("refuses a claim that is replayed while it is being paid", async () => {
    const listener = await reenter(chain, coin, Coin.abi);
    await coin.set_root(new MerkleTree(GRANT, [[listener.address, 5n]]).root);
    await listener.plan("claim", listener.address, 5n, []);
    await expect(coin.claim(listener.address, 5n, [])).toFailWith("claimed already");
  });

  test("follows its model", async () => {
    const proofs = grants.map((grant) => tree.proof(grant));
    await coin.set_root(tree.root);
    await followModel(chain, coin, {
      runs: 3,
      length: 60,
      start: grants.map(() => false),
      calls: { claim: [person, fc.constantFrom(1n, 2n, 3n), fc.constantFrom(...proofs)] },
      methods: {
        claim(claimed, _caller, account, amount, proof) {
          const at = proofs.indexOf(proof);
          need(grants[at][0] === account && grants[at][1] === amount && !claimed[at]);
          claimed[at] = true;
        },
      },
      async check(claimed) {
        expect(await Promise.all(grants.map((it) => coin.is_claimed(...it)))).toEqual(claimed);
        for (const account of PEOPLE) {
          const paid = grants.filter(([to], at) => to === account && claimed[at]);
          expect(await coin.balance_of(account)).toBe(paid.reduce((sum, [, n]) => sum + n, 0n));
        }
      },
    });
  });
});
