import { describe, expect, test } from "vitest";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { voteCodec } from "../../runtime/protocol/block.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { verifySignature } from "../../runtime/protocol/ed25519.js";
import { contractAddress } from "../../runtime/protocol/transaction.js";
import { verifyTransaction } from "../../runtime/protocol/verify.js";
import { address, newNode, probe, signed } from "./support.js";

const heightOf = (node, { hash }) => node.history.placementOf(hash)?.height;
const hashesAt = (node, height) => node.history.block(height).transactions.map(({ hash }) => hash);

function deployProbe(node) {
  node.send([{ kind: "Deploy", contract: probe.wasm, cbiVersion: 0 }], developmentSigner("heidi"));
  const target = contractAddress("v1", address("heidi"), 0n);
  return (gasLimit, fields) =>
    signed({ commands: [{ kind: "Call", target, method: "spin" }], gasLimit, ...fields });
}

describe("with a block for each transaction", () => {
  test("blocks name their parents, carry the validator's vote, and move forward in time", () => {
    const { node } = newNode();
    for (const nonce of [0n, 1n, 2n]) node.submit(signed({ nonce }));
    for (const height of [1n, 2n, 3n]) {
      const [parent, header] = [height - 1n, height].map((it) => node.history.block(it).header);
      const { justify, proposer } = header;
      expect(justify.block).toBe(parent.hash);
      expect(header.timestamp).toBeGreaterThan(parent.timestamp);
      expect(header.gasUsed).toBe(32_820n + 126_750n + 30n * (205n + 21n));
      expect(verifySignature(proposer, serialize(voteCodec, justify), justify.signatures[0])).toBe(
        true,
      );
    }
    expect(node.history.head().stateHash).toBe(node.latest().state.stateHash());
    expect(node.history.block(4n)).toBeUndefined();
  });

  test("a future nonce waits until the gap is filled", () => {
    const { node, events } = newNode();
    const [first, second, third] = [0n, 1n, 2n].map((nonce) => signed({ nonce }));
    node.submit(third);
    node.submit(second);
    expect(events.map(({ kind }) => kind)).toEqual(["waiting", "waiting"]);
    expect(node.history.head().height).toBe(0n);
    node.submit(first);
    expect([first, second, third].map((it) => heightOf(node, it))).toEqual([1n, 2n, 3n]);
  });

  test.each([
    [
      "another's signature",
      { ...signed(), signer: address("bob") },
      "does not carry a V1 signature",
    ],
    ["an altered field", { ...signed(), gasLimit: 300_000n }, "does not carry a V1 signature"],
    ["a V2 signature", signed({ protocol: "v2" }), "does not carry a V1 signature"],
    ["a wrong hash", { ...signed(), hash: address("bob") }, "not the SHA-256 of its signature"],
    ["a nonce far ahead", signed({ nonce: 1025n }), "at most 1024 ahead"],
    ["too low a fee", signed({ maxBaseFeePerGas: 7n }), "no block's is below 8"],
    ["too little gas", signed({ nonce: 1n, gasLimit: 1000n }), "including the transaction alone"],
    ["no funds", signed({ from: "stranger", nonce: 1n }), "needs 1600000 up front"],
    ["NextEpoch", signed({ commands: [{ kind: "NextEpoch" }] }), "Only a block's proposer"],
  ])("refuses %s", (_, transaction, message) => {
    const { node, events } = newNode();
    expect(() => node.submit(transaction)).toThrow(message);
    expect(events.map(({ kind }) => kind)).toEqual(["refused"]);
    expect(node.history.head().height).toBe(0n);
  });

  test("a transaction cannot be replayed", () => {
    const { node } = newNode();
    node.submit(signed());
    expect(() => node.submit(signed())).toThrow("next nonce of");
  });

  test("only a higher priority fee replaces a waiting transaction", () => {
    const { node } = newNode();
    const [cheap, dear] = [1n, 2n].map((priorityFeePerGas) =>
      signed({ nonce: 1n, priorityFeePerGas }),
    );
    node.submit(cheap);
    expect(() => node.submit(cheap)).toThrow("offer a priority fee above 1");
    node.submit(dear);
    node.submit(signed());
    expect([heightOf(node, cheap), heightOf(node, dear)]).toEqual([undefined, 2n]);
  });

  test("waiting transactions are bounded, and cannot shut out a ready one", () => {
    const { node } = newNode();
    const commands = [{ kind: "Deploy", contract: new Uint8Array(7 * 2 ** 20), cbiVersion: 0 }];
    const large = (nonce) => signed({ nonce, commands, gasLimit: 250_000_000n });
    for (const nonce of [1n, 2n, 3n, 4n]) node.submit(large(nonce));
    expect(() => node.submit(large(5n))).toThrow("The mempool is full");
    node.submit(signed({ from: "bob" }));
    expect(node.history.head().height).toBe(1n);
  });

  test("an empty block brings the base fee down to what a transaction offers", () => {
    const { node } = newNode();
    node.submit(deployProbe(node)(200_000_000n, { from: "bob" }));
    node.submit(signed());
    const fees = [2n, 3n, 4n].map((height) => node.history.block(height).header.baseFeePerGas);
    expect([fees, hashesAt(node, 3n), heightOf(node, signed())]).toEqual([[8n, 9n, 8n], [], 4n]);
  });

  test("a transaction that needs more gas than a block has is refused, and costs nothing", () => {
    const { node } = newNode();
    const spin = deployProbe(node);
    const { hash } = node.latest();
    expect(() => node.submit(spin(250_000_001n))).toThrow("more than the 250000000 gas");
    expect([node.latest().hash, node.latest().state.nonce(address("alice"))]).toEqual([hash, 0n]);
    node.submit(signed({ gasLimit: 999_000_000n }));
    expect(node.history.head().height).toBe(2n);
  });

  test("a waiting transaction that its signer can no longer pay for is dropped", () => {
    const { node, events } = newNode();
    node.submit(signed({ nonce: 1n }));
    const amount = node.latest().state.balance(address("alice")) - 8n * 200_000n;
    node.submit(signed({ commands: [{ kind: "Transfer", recipient: address("bob"), amount }] }));
    expect(events.map(({ kind }) => kind)).toEqual(["waiting", "block", "dropped"]);
  });

  test.each(["v1", "v2"])(
    "in %s the validator signs a block that only ends the epoch",
    (protocol) => {
      const { node } = newNode({ protocol });
      node.resume(2);
      node.submit(signed({ protocol }));
      node.submit(signed({ protocol, nonce: 1n }));
      const { header, transactions } = node.history.block(2n);
      expect(transactions).toMatchObject([
        { signer: header.proposer, commands: [{ kind: "NextEpoch" }] },
      ]);
      expect(() => verifyTransaction(transactions[0], protocol)).not.toThrow();
      expect(node.history.head().height).toBe(3n);
    },
  );
});

describe("with timed blocks", () => {
  test("a block takes the highest priority fee first, and each signer's nonces in order", () => {
    const { node } = newNode({ isTimed: true });
    const [late, early, plain, dear] = [
      signed({ nonce: 1n, priorityFeePerGas: 9n }),
      signed({ priorityFeePerGas: 1n }),
      signed({ from: "bob" }),
      signed({ from: "carol", priorityFeePerGas: 5n }),
    ];
    for (const transaction of [late, early, plain, dear]) node.submit(transaction);
    expect(node.history.head().height).toBe(0n);
    node.mine();
    node.mine();
    expect(hashesAt(node, 1n)).toEqual([dear, early, late, plain].map(({ hash }) => hash));
    expect(hashesAt(node, 2n)).toEqual([]);
  });

  test("what does not fit a block's gas goes in the next", () => {
    const { node } = newNode({ isTimed: true });
    const spin = deployProbe(node);
    const both = ["alice", "bob"].map((from) => spin(130_000_000n, { from, maxBaseFeePerGas: 9n }));
    both.forEach((transaction) => node.submit(transaction));
    node.mine();
    node.mine();
    expect(both.map((it) => heightOf(node, it))).toEqual([2n, 3n]);
  });
});
