// Builds the trees whose proofs assembly/contracts/merkle.ts checks.
import { encode } from "../protocol/borsh.js";
import { compareBytes, concatBytes, toHex } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { sha256 } from "../protocol/hash.js";
import { quote } from "../protocol/text.js";
import type { AbiType, AbiTypes } from "./abi.js";
import { checkType } from "./check.js";
import { encodeWith } from "./encode.js";

// The first byte of what is hashed, so that no leaf can pass for an inner node or the reverse.
const LEAF = 0;
const BRANCH = 1;

/**
 * The root and the proofs of a list, for `MerkleClaims` and `verifyMerkleProof` in a contract. The
 * order of the leaves does not matter.
 *
 * @example
 * ```ts
 * const tree = new MerkleTree(["address", "u64"], [[alice, 5n], [bob, 7n]]);
 * const airdrop = await Airdrop.deploy(chain, { args: [tree.root] });
 * await airdrop.claim(bob, 7n, tree.proof([bob, 7n]));
 * ```
 */
export class MerkleTree<Leaf = unknown> {
  /** From the leaves' hashes, in ascending order, up to the root. */
  private readonly levels: Uint8Array[][];
  private readonly positions: Map<string, number>;

  /**
   * @param type The leaves' type in the contract. For a `@borsh` class it may be a list of the
   * fields' types, and then each leaf is a list of their values.
   * @param abi Needed if `type` names a class or an enum.
   */
  constructor(
    private readonly type: AbiType | readonly AbiType[],
    leaves: readonly Leaf[],
    private readonly abi: AbiTypes = { types: {} },
  ) {
    if (isList(type)) type.forEach((field, at) => checkType(abi, field, `type[${at}]`));
    else checkType(abi, type, "type");
    if (!Array.isArray(leaves) || leaves.length === 0) {
      throw new PchainError(`leaves must be an array of at least one leaf, got ${quote(leaves)}.`);
    }
    const hashes = Array.from(leaves, (leaf, at) => this.hashLeaf(leaf, `leaves[${at}]`));
    refuseRepeats(hashes);
    this.levels = [hashes.sort(compareBytes)];
    this.positions = new Map(hashes.map((hash, position) => [toHex(hash), position]));
    while (this.levels.at(-1)!.length > 1) this.levels.push(levelAbove(this.levels.at(-1)!));
  }

  /** The 32 bytes that the contract stores. */
  get root(): Uint8Array {
    return new Uint8Array(this.levels.at(-1)![0]!);
  }

  /** The hashes that lead from `leaf` to the root. It throws if the tree has no such leaf. */
  proof(leaf: Leaf): Uint8Array[] {
    const position = this.positions.get(toHex(this.hashLeaf(leaf, "leaf")));
    if (position === undefined) {
      throw new PchainError("The tree has no such leaf. Give one that it was built from.");
    }
    return this.levels.flatMap((level, height) => {
      const sibling = level[(position >> height) ^ 1];
      return sibling ? [new Uint8Array(sibling)] : [];
    });
  }

  private hashLeaf(leaf: unknown, path: string): Uint8Array {
    const { type, abi } = this;
    const bytes = encode((writer) => {
      writer.u8(LEAF);
      if (!isList(type)) return encodeWith(writer, abi, type, leaf, path);
      if (!Array.isArray(leaf) || leaf.length !== type.length) {
        throw new PchainError(
          `${path} must be an array with a value for each of the ${type.length} types, got ${quote(leaf)}.`,
        );
      }
      type.forEach((field, at) => encodeWith(writer, abi, field, leaf[at], `${path}[${at}]`));
    });
    return sha256(bytes);
  }
}

function isList(type: AbiType | readonly AbiType[]): type is readonly AbiType[] {
  return Array.isArray(type);
}

/** A contract cannot tell two equal leaves apart, so the second could never be claimed. */
function refuseRepeats(hashes: Uint8Array[]): void {
  const seen = new Map<string, number>();
  hashes.map(toHex).forEach((hash, at) => {
    if (seen.has(hash)) {
      throw new PchainError(
        `leaves[${at}] is the same as leaves[${seen.get(hash)}], so only one could be claimed. Merge them, or add a field that differs.`,
      );
    }
    seen.set(hash, at);
  });
}

/** A pair is hashed in ascending order, so a proof needs no sides. An odd one out moves up as it is. */
function levelAbove(level: Uint8Array[]): Uint8Array[] {
  return Array.from({ length: Math.ceil(level.length / 2) }, (_, at) => {
    const pair = level.slice(2 * at, 2 * at + 2).sort(compareBytes);
    return pair.length === 1 ? pair[0]! : sha256(concatBytes([Uint8Array.of(BRANCH), ...pair]));
  });
}
