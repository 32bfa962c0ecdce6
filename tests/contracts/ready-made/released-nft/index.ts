// The nft example of release 0.1.0, which the library's collection must match call for call.
import { Address, FastMap, IterableMap, Option, transaction } from "pchain-as/assembly";
import { logSetOperator, logSetSpender, logTransferFrom } from "./logs";

type TokenId = string;
/** A map whose values say nothing is a set. */
type TokenSet = IterableMap<TokenId, bool>;

@borsh
class Holding {
  spender: Address | null = null;
  constructor(public owner: Address) {}
}

@borsh
class Delegation {
  constructor(
    public owner: Address,
    public operator: Address,
  ) {}
}

/** Non-fungible tokens, as PRFC-2 specifies, with its metadata and enumeration extensions. */
@contract
export class Nft {
  minter: Address | null = null;
  name: string = "";
  symbol: string = "";
  tokens: IterableMap<TokenId, Holding> = new IterableMap<TokenId, Holding>();
  uris: FastMap<TokenId, string> = new FastMap<TokenId, string>();
  owned: FastMap<Address, TokenSet> = new FastMap<Address, TokenSet>();
  operators: FastMap<Delegation, bool> = new FastMap<Delegation, bool>();

  /** Makes the caller the minter, once. Send it in the same transaction as the deploy. */
  @call
  init(name: string, symbol: string): void {
    assert(this.minter == null, "The collection is initialised already");
    this.minter = transaction.callingAccount();
    this.name = name;
    this.symbol = symbol;
  }

  @call
  mint(token_id: TokenId, owner: Address, uri: string): void {
    assert(transaction.callingAccount() == this.minter, "Only the minter can mint");
    assert(!this.tokens.has(token_id), "The token exists already");
    this.uris.set(token_id, uri);
    this.give(token_id, owner);
  }

  /** Fails if there is no such token. */
  @view
  owner(token_id: TokenId): Address {
    return this.holding(token_id).owner;
  }

  @view
  is_operator(owner: Address, operator: Address): bool {
    return this.operators.has(new Delegation(owner, operator));
  }

  @view
  spender(token_id: TokenId): Address | null {
    const holding = this.tokens.get(token_id);
    return holding.isSome ? holding.unwrap().spender : null;
  }

  /** For the owner, an operator or the spender. With no recipient, burns the token. */
  @call
  transfer_from(from_address: Address, to_address: Address | null, token_id: TokenId): void {
    const holding = this.holding(token_id);
    const isSpender = transaction.callingAccount() == holding.spender;
    assert(isSpender || this.callerManages(holding), "The caller may not transfer this token");
    assert(from_address == holding.owner, "The token has another owner");
    assert(to_address != holding.owner, "The recipient owns the token already");

    const remaining = this.owned.get(from_address).unwrap();
    remaining.delete(token_id);
    if (remaining.size == 0) this.owned.delete(from_address);
    if (to_address) {
      this.give(token_id, to_address);
    } else {
      this.tokens.delete(token_id);
      this.uris.delete(token_id);
    }
    logTransferFrom(token_id, from_address, to_address);
  }

  /** For the owner or an operator. */
  @call
  set_spender(token_id: TokenId, spender: Address | null): void {
    const holding = this.holding(token_id);
    assert(this.callerManages(holding), "The caller may not set this token's spender");
    holding.spender = spender; // a change in place is saved when the call ends
    logSetSpender(token_id, spender);
  }

  /** Lets `operator` manage all of the caller's tokens, or takes that back. */
  @call
  set_operator(operator: Address, approved: bool): void {
    const delegation = new Delegation(transaction.callingAccount(), operator);
    if (approved) this.operators.set(delegation, true);
    else this.operators.delete(delegation);
    logSetOperator(delegation.owner, operator, approved);
  }

  @view
  collection_name(): string {
    return this.name;
  }

  @view
  collection_symbol(): string {
    return this.symbol;
  }

  /** Fails if there is no such token. */
  @view
  token_uri(token_id: TokenId): string {
    return this.uris.get(token_id).unwrap();
  }

  @view
  total_supply(): u64 {
    return this.tokens.size;
  }

  @view
  token_by_index(index: u64): Option<TokenId> {
    return idAt(this.tokens, index);
  }

  @view
  token_of_owner_by_index(owner: Address, index: u64): Option<TokenId> {
    return idAt(this.tokensOf(owner), index);
  }

  private holding(id: TokenId): Holding {
    const holding = this.tokens.get(id);
    assert(holding.isSome, "There is no such token");
    return holding.unwrap();
  }

  private tokensOf(owner: Address): TokenSet {
    return this.owned.getOr(owner, new IterableMap<TokenId, bool>());
  }

  private callerManages(holding: Holding): bool {
    const caller = transaction.callingAccount();
    return caller == holding.owner || this.is_operator(holding.owner, caller);
  }

  private give(id: TokenId, owner: Address): void {
    this.tokens.set(id, new Holding(owner));
    const owned = this.tokensOf(owner);
    owned.set(id, true);
    this.owned.set(owner, owned);
  }
}

function idAt<V>(tokens: IterableMap<TokenId, V>, index: u64): Option<TokenId> {
  if (index >= <u64>tokens.size) return Option.none<TokenId>();
  return Option.some<TokenId>(tokens.keyAt(<i32>index));
}
