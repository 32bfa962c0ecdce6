import { Address, emit, FastMap, transaction } from "../index";

@borsh
class Delegation {
  constructor(
    public owner: Address,
    public operator: Address,
  ) {}
}

/** A token changed hands. With no recipient, it was burnt. */
@event({ tag: 0, topic: ["token_id", "from_address", "to_address"] })
class TransferFrom {
  constructor(
    public token_id: string,
    public from_address: Address,
    public to_address: Address | null,
  ) {}
}

/** A token has a new spender, or none. */
@event({ tag: 1, topic: ["token_id", "spender"] })
class SetSpender {
  constructor(
    public token_id: string,
    public spender: Address | null,
  ) {}
}

/** `operator` may now manage all tokens of `owner`, or no longer. */
@event({ tag: 2, topic: ["owner", "operator", "approved"] })
class SetOperator {
  constructor(
    public owner: Address,
    public operator: Address,
    public approved: bool,
  ) {}
}

/**
 * A collection of unique tokens, with the required methods and logs of PRFC-2. A contract extends
 * it, and decides who gets tokens (`issue`), who loses them (`destroy`) and which transfers may
 * happen (`onTransfer`). The standard's extensions are `NftMetadata` and `EnumerableNft`.
 *
 * ```ts
 * @contract
 * @nonPayable
 * export class Names extends NonFungibleToken {
 *   @call
 *   register(name: string): void {
 *     this.issue(transaction.callingAccount(), name);
 *   }
 * }
 * ```
 *
 * Deliberate limits:
 * - Issuing has no log in the standard. Emit an event of your own if others must see it.
 * - Any holder can burn, by a transfer to null. `onTransfer` can forbid that.
 * - The id of a burnt token can be issued again.
 * - An id is any string, and goes into a topic as its UTF-8.
 * - A recipient is not told of a transfer, and a token that it cannot send on is lost.
 * - A spender that an operator chose stays when the operator is dismissed.
 */
export abstract class NonFungibleToken {
  private owners: FastMap<string, Address> = new FastMap<string, Address>();
  private spenders: FastMap<string, Address> = new FastMap<string, Address>();
  private operators: FastMap<Delegation, bool> = new FastMap<Delegation, bool>();

  /** The token's owner. It fails if there is no such token. */
  @view
  owner(token_id: string): Address {
    const owner = this.owners.get(token_id);
    assert(owner.isSome, "There is no such token");
    return owner.unwrap();
  }

  /** Whether `operator` may manage all tokens of `owner`. It never fails. */
  @view
  is_operator(owner: Address, operator: Address): bool {
    return this.operators.has(new Delegation(owner, operator));
  }

  /** The one account that may transfer just this token, or null. It never fails. */
  @view
  spender(token_id: string): Address | null {
    const spender = this.spenders.get(token_id);
    return spender.isSome ? spender.unwrap() : null;
  }

  /**
   * Sends a token, and unsets its spender. With no recipient, burns it.
   *
   * - Fails if there is no such token.
   * - Fails unless the caller is its owner, an operator of the owner, or its spender.
   * - Fails if `from_address` is not the owner, or `to_address` is.
   * - Emits `TransferFrom`.
   */
  @call
  transfer_from(from_address: Address, to_address: Address | null, token_id: string): void {
    assert(
      this.callerManages(token_id) || transaction.callingAccount() == this.spender(token_id),
      "The caller may not transfer this token",
    );
    this.move(from_address, to_address, token_id);
  }

  /**
   * Replaces the token's spender. Null unsets it.
   *
   * - Fails if there is no such token.
   * - Fails unless the caller is its owner, or an operator of the owner.
   * - Emits `SetSpender`.
   */
  @call
  set_spender(token_id: string, spender: Address | null): void {
    assert(this.callerManages(token_id), "The caller may not set this token's spender");
    if (spender) this.spenders.set(token_id, spender);
    else this.spenders.delete(token_id);
    emit(new SetSpender(token_id, spender));
  }

  /**
   * Lets `operator` manage all of the caller's tokens, or takes that back.
   *
   * - Never fails.
   * - Emits `SetOperator`.
   */
  @call
  set_operator(operator: Address, approved: bool): void {
    const delegation = new Delegation(transaction.callingAccount(), operator);
    if (approved) this.operators.set(delegation, true);
    else this.operators.delete(delegation);
    emit(new SetOperator(delegation.owner, operator, approved));
  }

  /** Whether the token has been issued, and not burnt. */
  protected exists(id: string): bool {
    return this.owners.has(id);
  }

  /**
   * Makes a new token for `to`. It does not check the caller.
   *
   * - Fails if the token exists.
   * - Emits nothing.
   */
  protected issue(to: Address, id: string): void {
    assert(!this.owners.has(id), "The token exists already");
    this.__record(null, to, id);
    this.onTransfer(null, to, id);
  }

  /**
   * Burns a token of `from`. It does not check the caller.
   *
   * - Fails if there is no such token, or `from` is not its owner.
   * - Emits `TransferFrom`, with no recipient.
   */
  protected destroy(from: Address, id: string): void {
    this.move(from, null, id);
  }

  /**
   * Sends a token of `from` and unsets its spender, or with no recipient burns it. It does not
   * check the caller.
   *
   * - Fails if there is no such token, if `from` is not its owner, or if `to` is.
   * - Emits `TransferFrom`.
   */
  protected move(from: Address, to: Address | null, id: string): void {
    assert(from == this.owner(id), "The token has another owner");
    assert(from != to, "The recipient owns the token already");
    this.spenders.delete(id);
    this.__record(from, to, id);
    emit(new TransferFrom(id, from, to));
    this.onTransfer(from, to, id);
  }

  /**
   * Override this to restrict or follow every change of owner: failing here undoes it. The sender
   * is null for a new token, and the recipient for a burnt one. It runs after the change, so a
   * contract that it calls finds the books in order.
   */
  protected onTransfer(_from: Address | null, _to: Address | null, _id: string): void {}

  /** @internal `EnumerableNft` adds to this, so that an `onTransfer` need not call `super`. */
  protected __record(_from: Address | null, to: Address | null, id: string): void {
    if (to) this.owners.set(id, to);
    else this.owners.delete(id);
  }

  private callerManages(id: string): bool {
    const owner = this.owner(id);
    const caller = transaction.callingAccount();
    return caller == owner || this.is_operator(owner, caller);
  }
}
