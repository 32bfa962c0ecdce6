// A token with every part that fits it, and every hook in use.
import { Address, callUntyped, FixedBytes } from "pchain-as/assembly";
import {
  FungibleToken,
  MerkleClaims,
  Ownable,
  Pausable,
  Roles,
  verifyMerkleProof,
} from "pchain-as/contracts";

@borsh
class Grant {
  constructor(
    public account: Address,
    public amount: u64,
  ) {}
}

@borsh
class Ticket {
  holder: string = "";
  seats: u16[] = [];
  payer: Address | null = null;
}

@contract
@nonPayable
export class Coin extends FungibleToken {
  @expose ownable: Ownable = new Ownable();
  @expose roles: Roles = new Roles();
  @expose pausable: Pausable = new Pausable();
  claims: MerkleClaims = new MerkleClaims();
  /** It is called when it sends or gets tokens. */
  listener: Address | null = null;

  @init
  init(admin: Address, owner: Address | null): void {
    this.roles.grant(Roles.ADMIN, admin);
    if (owner) this.ownable.setOwner(owner);
  }

  @call
  mint(to: Address, amount: u64): void {
    this.roles.requireRole("minter");
    this.issue(to, amount);
  }

  @call
  burn(from: Address, amount: u64): void {
    this.ownable.requireOwner();
    this.destroy(from, amount);
  }

  @call
  set_role_admin(role: string, admin: string): void {
    this.roles.requireRole(Roles.ADMIN);
    this.roles.setAdmin(role, admin);
  }

  @call
  pause(): void {
    this.ownable.requireOwner();
    this.pausable.pause();
  }

  @call
  unpause(): void {
    this.ownable.requireOwner();
    this.pausable.unpause();
  }

  @call
  listen(listener: Address): void {
    this.listener = listener;
  }

  @call
  set_root(root: FixedBytes<32>): void {
    this.ownable.requireOwner();
    this.claims.root = root;
  }

  @call
  claim(account: Address, amount: u64, proof: FixedBytes<32>[]): void {
    this.claims.claim(new Grant(account, amount), proof);
    this.issue(account, amount);
  }

  @view
  is_claimed(account: Address, amount: u64): bool {
    return this.claims.isClaimed(new Grant(account, amount));
  }

  @view
  has_ticket(root: FixedBytes<32>, ticket: Ticket, proof: FixedBytes<32>[]): bool {
    return verifyMerkleProof(root, ticket, proof);
  }

  /** These leaves are as long as the two halves of an inner node. */
  @view
  has_pair(root: FixedBytes<32>, pair: FixedBytes<64>, proof: FixedBytes<32>[]): bool {
    return verifyMerkleProof(root, pair, proof);
  }

  @view
  supply(): u64 {
    return this.totalSupply;
  }

  protected override onTransfer(from: Address | null, to: Address | null, amount: u64): void {
    this.pausable.requireNotPaused();
    const listener = this.listener;
    if (listener && amount > 0 && (listener == from || listener == to)) {
      callUntyped(listener, "notify", []);
    }
  }
}
