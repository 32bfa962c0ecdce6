import { Address, emit, transaction } from "../index";

/** The owner offered the contract to `candidate`, or with null withdrew the offer. */
@event
class OwnershipOffered {
  constructor(
    public owner: Address,
    public candidate: Address | null,
  ) {}
}

/** The contract's owner changed. Null is nobody. */
@event
class OwnerChanged {
  constructor(
    public previous: Address | null,
    public owner: Address | null,
  ) {}
}

/**
 * Keeps some methods for one account, the owner. The first owner is whoever calls the contract's
 * `@init`, which is the deployer. To start with another, call `setOwner` there.
 *
 * ```ts
 * @expose ownable: Ownable = new Ownable();
 *
 * @call
 * set_fee(fee: u16): void {
 *   this.ownable.requireOwner();
 *   this.fee = fee;
 * }
 * ```
 *
 * Deliberate limits:
 * - Handing over takes an offer and its acceptance, so a mistyped address cannot lose the contract.
 *   An offer stands until it is accepted, replaced or withdrawn.
 * - A contract with no `@init` has no owner, and then nobody is let in.
 * - There is one owner. For several, make it a multisig contract, or use `Roles`.
 * - The view is `contract_owner`, because `owner` is a method of PRFC-2.
 */
@contractField
export class Ownable {
  private owner: Address | null = null;
  private candidate: Address | null = null;

  /** The owner, or null if there is none. It never fails. */
  @view
  contract_owner(): Address | null {
    return this.owner;
  }

  /** The account that may accept ownership, or null. It never fails. */
  @view
  pending_owner(): Address | null {
    return this.candidate;
  }

  /**
   * Offers the contract to `candidate`, in place of any earlier offer. Null withdraws the offer.
   * The owner stays the owner until it is accepted.
   *
   * - Fails unless the caller is the owner.
   * - Emits `OwnershipOffered`.
   */
  @call
  transfer_ownership(candidate: Address | null): void {
    this.requireOwner();
    this.candidate = candidate;
    emit(new OwnershipOffered(transaction.callingAccount(), candidate));
  }

  /**
   * Makes the caller the owner.
   *
   * - Fails unless the contract is on offer to the caller.
   * - Emits `OwnerChanged`.
   */
  @call
  accept_ownership(): void {
    const caller = transaction.callingAccount();
    assert(caller == this.candidate, "Ownership is not on offer to the caller");
    this.setOwner(caller);
  }

  /**
   * Leaves the contract with no owner, for good, and withdraws any offer.
   *
   * - Fails unless the caller is the owner.
   * - Emits `OwnerChanged`.
   */
  @call
  renounce_ownership(): void {
    this.requireOwner();
    this.setOwner(null);
  }

  /** Fails unless the caller is the owner, so always if there is none. */
  requireOwner(): void {
    assert(transaction.callingAccount() == this.owner, "The caller is not the owner");
  }

  /**
   * Replaces the owner at once, and withdraws any offer. It does not check the caller.
   *
   * - Never fails.
   * - Emits `OwnerChanged`.
   */
  setOwner(owner: Address | null): void {
    emit(new OwnerChanged(this.owner, owner));
    this.owner = owner;
    this.candidate = null;
  }

  /** @internal The contract's `@init` starts with this. */
  __init(): void {
    this.setOwner(transaction.callingAccount());
  }
}
