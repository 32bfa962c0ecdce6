import { Address, FastMap, Option } from "../index";
import { NonFungibleToken } from "./non-fungible-token";

@borsh
class ListPosition {
  constructor(
    public list: Address | null,
    public index: u64,
  ) {}
}

@borsh
class ListedToken {
  constructor(
    public list: Address | null,
    public id: string,
  ) {}
}

/**
 * A list of ids for each owner, and under null one of all ids. Flat maps serve them all with the
 * same code, which is far less than that of nested collections.
 */
@contractField
class TokenLists {
  sizes: FastMap<Address | null, u64> = new FastMap<Address | null, u64>();
  ids: FastMap<ListPosition, string> = new FastMap<ListPosition, string>();
  indices: FastMap<ListedToken, u64> = new FastMap<ListedToken, u64>();

  add(list: Address | null, id: string): void {
    const size = this.sizes.getOr(list, 0);
    this.put(list, size, id);
    this.sizes.set(list, size + 1);
  }

  remove(list: Address | null, id: string): void {
    const listed = new ListedToken(list, id);
    const index = this.indices.get(listed).unwrap();
    const last = new ListPosition(list, this.sizes.getOr(list, 0) - 1);
    if (index != last.index) this.put(list, index, this.ids.get(last).unwrap());
    this.ids.delete(last);
    this.indices.delete(listed);
    this.sizes.set(list, last.index);
  }

  private put(list: Address | null, index: u64, id: string): void {
    this.ids.set(new ListPosition(list, index), id);
    this.indices.set(new ListedToken(list, id), index);
  }
}

/**
 * A `NonFungibleToken` with the enumeration extension of PRFC-2: anyone can list all tokens, and
 * those of an owner. Extend it in place of `NonFungibleToken`; the lists keep themselves.
 *
 * ```ts
 * @contract
 * export class Names extends EnumerableNft {}
 * ```
 *
 * Deliberate limits:
 * - Each issue, transfer and burn makes six or more further writes.
 * - When a token leaves a list, the last takes its index. A listing that spans several blocks can
 *   miss or repeat a token.
 */
export abstract class EnumerableNft extends NonFungibleToken {
  private tokenLists: TokenLists = new TokenLists();

  /** How many tokens there are. It never fails. */
  @view
  total_supply(): u64 {
    return this.tokenLists.sizes.getOr(null, 0);
  }

  /** The id at `index` among all tokens, or None past the last. It never fails. */
  @view
  token_by_index(index: u64): Option<string> {
    return this.tokenLists.ids.get(new ListPosition(null, index));
  }

  /** The id at `index` among the tokens of `owner`, or None past the last. It never fails. */
  @view
  token_of_owner_by_index(owner: Address, index: u64): Option<string> {
    return this.tokenLists.ids.get(new ListPosition(owner, index));
  }

  /** @internal */
  protected override __record(from: Address | null, to: Address | null, id: string): void {
    super.__record(from, to, id);
    if (from) this.tokenLists.remove(from, id);
    else this.tokenLists.add(null, id);
    if (to) this.tokenLists.add(to, id);
    else this.tokenLists.remove(null, id);
  }
}
