import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { MerkleTree, PchainError } from "../../runtime/index.js";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const sha256 = (bytes) => createHash("sha256").update(bytes, "hex").digest("hex");
const leaf = (borsh) => sha256(`00${borsh}`);
const branch = (...pair) => sha256(`01${pair.sort().join("")}`);

test("hashes as the docs say, whatever the order of the leaves", () => {
  const [a, b, c] = ["0100", "0200", "0003"].map(leaf).sort();
  expect(hex(new MerkleTree("u16", [1, 2, 768]).root)).toBe(branch(branch(a, b), c));
  expect(hex(new MerkleTree("u16", [768, 1, 2]).root)).toBe(branch(branch(a, b), c));
});

test("a list of types is the class that has them as fields", () => {
  const fields = [
    { name: "label", type: "string" },
    { name: "count", type: { option: "u8" } },
  ];
  const abi = { types: { Row: { kind: "struct", fields } } };
  const byName = new MerkleTree({ defined: "Row" }, [{ label: "é", count: 7 }], abi);
  const byList = new MerkleTree(["string", { option: "u8" }], [["é", 7]]);
  expect([hex(byName.root), hex(byList.root)]).toEqual(Array(2).fill(leaf("02000000c3a90107")));
});

test("every proof leads to the root, and is no longer than the tree is high", () => {
  for (let size = 1; size <= 33; size++) {
    const values = Array.from({ length: size }, (_, at) => at);
    const tree = new MerkleTree("u8", values);
    for (const value of values) {
      const proof = tree.proof(value).map(hex);
      expect(proof.length).toBeLessThanOrEqual(Math.ceil(Math.log2(size)));
      const root = proof.reduce((hash, sibling) => branch(hash, sibling), leaf(hex([value])));
      expect(root).toBe(hex(tree.root));
    }
  }
});

test("what it gives can be changed without harm", () => {
  const tree = new MerkleTree("u8", [1, 2]);
  tree.root.fill(0);
  tree.proof(1)[0].fill(0);
  expect([tree.root, ...tree.proof(1)].map(hex)).toEqual([
    branch(leaf("01"), leaf("02")),
    leaf("02"),
  ]);
});

test.each([
  [() => new MerkleTree("u8", []), "leaves must be an array of at least one leaf"],
  [() => new MerkleTree("u8", [1, 256]), "leaves[1] must be a u8"],
  [() => new MerkleTree("u64", [1, 2, "1"]), "leaves[2] is the same as leaves[0]"],
  [() => new MerkleTree(["u8", "u8"], [[1]]), "leaves[0] must be an array with a value for each"],
  [() => new MerkleTree(["u8", "bool"], [[1, 1]]), "leaves[0][1] must be true or false"],
  [() => new MerkleTree(["u8", "Address"], [[1, 1]]), 'type[1] must be a type, got "Address"'],
  [() => new MerkleTree({ defined: "Row" }, [{}]), "type.defined must be the name of an entry"],
  [() => new MerkleTree("u8", [1]).proof(2), "The tree has no such leaf"],
])("refuses bad input: %$", (make, message) => {
  expect(make).toThrow(message);
  expect(make).toThrow(PchainError);
});
