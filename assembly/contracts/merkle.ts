// The hashes here are those of runtime/abi/merkle-tree.ts, which builds the trees.
import { crypto, FastMap, FixedBytes, serialize } from "../index";

// What is hashed. The first byte differs, so that no leaf can pass for an inner node or the reverse.

@borsh
class Leaf<T> {
  readonly kind: u8 = 0;
  constructor(public value: T) {}
}

@borsh
class Branch {
  readonly kind: u8 = 1;
  constructor(
    public lower: FixedBytes<32>,
    public higher: FixedBytes<32>,
  ) {}
}

function hashOf<T>(node: T): FixedBytes<32> {
  return FixedBytes.from<32>(crypto.sha256(serialize<T>(node)));
}

function rootOf(leafHash: FixedBytes<32>, proof: FixedBytes<32>[]): FixedBytes<32> {
  let hash = leafHash;
  for (const sibling of proof) {
    hash = hashOf(hash < sibling ? new Branch(hash, sibling) : new Branch(sibling, hash));
  }
  return hash;
}

/**
 * Whether `leaf` is in the list whose root is `root`, so that a contract can check a long list and
 * store only 32 bytes. `MerkleTree` in `pchain-as` makes the root and the proofs. It never fails.
 *
 * ```ts
 * assert(verifyMerkleProof(this.guests, transaction.callingAccount(), proof), "Not invited");
 * ```
 *
 * Deliberate limits:
 * - A proof holds any number of times. For once only, use `MerkleClaims`.
 * - A leaf is its Borsh, which names no type: `T` must be the type that the tree was built with.
 * - A proof shows that a leaf is there, not where, and nothing shows that one is absent.
 */
export function verifyMerkleProof<T>(root: FixedBytes<32>, leaf: T, proof: FixedBytes<32>[]): bool {
  return rootOf(hashOf(new Leaf<T>(leaf)), proof) == root;
}

/**
 * A list of which each entry can be claimed once, such as an airdrop's. `MerkleTree` in `pchain-as`
 * makes the root and the proofs.
 *
 * ```ts
 * claims: MerkleClaims = new MerkleClaims();
 *
 * @call
 * claim(account: Address, amount: u64, proof: FixedBytes<32>[]): void {
 *   this.claims.claim(new Grant(account, amount), proof);
 *   this.issue(account, amount);
 * }
 * ```
 *
 * Deliberate limits:
 * - Anyone who sees a proof can send it. Put the recipient in the leaf, and pay that account.
 * - A claimed leaf stays claimed under a new root. To pay it again, put a round in the leaf.
 * - It has no methods to expose and emits nothing, since only the contract knows its leaves' type.
 */
@contractField
export class MerkleClaims {
  /** Until it is set, nothing can be claimed. */
  root: FixedBytes<32> = new FixedBytes<32>();
  private claimed: FastMap<FixedBytes<32>, bool> = new FastMap<FixedBytes<32>, bool>();

  /**
   * Marks `leaf` as claimed. Call it before paying.
   *
   * - Fails unless `proof` leads from the leaf to the root.
   * - Fails if the leaf has been claimed.
   */
  claim<T>(leaf: T, proof: FixedBytes<32>[]): void {
    const hash = hashOf(new Leaf<T>(leaf));
    assert(rootOf(hash, proof) == this.root, "The proof does not match the root");
    assert(!this.claimed.has(hash), "This has been claimed already");
    this.claimed.set(hash, true);
  }

  /** Whether `leaf` has been claimed. It never fails. */
  isClaimed<T>(leaf: T): bool {
    return this.claimed.has(hashOf(new Leaf<T>(leaf)));
  }
}
