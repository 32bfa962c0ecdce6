import { FastMap } from "../index";

/**
 * The metadata extension of PRFC-2: a collection's name and symbol, and a stored URI for each token.
 * It goes with `NonFungibleToken` or `EnumerableNft`.
 *
 * ```ts
 * @expose metadata: NftMetadata = new NftMetadata();
 *
 * protected override onTransfer(from: Address | null, to: Address | null, id: string): void {
 *   if (!from) this.metadata.setUri(id, `https://example.com/${id}.json`);
 *   if (!to) this.metadata.deleteUri(id);
 * }
 * ```
 *
 * Deliberate limits:
 * - It does not know which tokens exist. Set a URI with each new token, and delete it on a burn.
 * - Where a URI follows from the id, storing it wastes gas: write the three views yourself.
 * - The standard has no log for a change of metadata, so it emits nothing.
 */
@contractField
export class NftMetadata {
  name: string = "";
  symbol: string = "";
  private uris: FastMap<string, string> = new FastMap<string, string>();

  /** The collection's name. It never fails. */
  @view
  collection_name(): string {
    return this.name;
  }

  /** The collection's symbol. It never fails. */
  @view
  collection_symbol(): string {
    return this.symbol;
  }

  /** Where the token's description is, as JSON. It fails if the token has no URI. */
  @view
  token_uri(token_id: string): string {
    const uri = this.uris.get(token_id);
    assert(uri.isSome, "There is no such token, or it has no URI");
    return uri.unwrap();
  }

  /** Sets or replaces a token's URI. It does not check the caller, and never fails. */
  setUri(id: string, uri: string): void {
    this.uris.set(id, uri);
  }

  /** Forgets a token's URI, if it has one. It does not check the caller, and never fails. */
  deleteUri(id: string): void {
    this.uris.delete(id);
  }
}
