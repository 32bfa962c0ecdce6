import { Address, emit, transaction } from "pchain-as/assembly";
import { EnumerableNft, NftMetadata } from "pchain-as/contracts";

/** PRFC-2 has no log for a new token. */
@event
class Minted {
  constructor(
    public token_id: string,
    public owner: Address,
  ) {}
}

/** Non-fungible tokens, as PRFC-2 specifies, with its metadata and enumeration extensions. */
@contract
@nonPayable
export class Nft extends EnumerableNft {
  @expose metadata: NftMetadata = new NftMetadata();
  minter: Address | null = null;

  /** Makes the deployer the minter. */
  @init
  init(name: string, symbol: string): void {
    this.minter = transaction.callingAccount();
    this.metadata.name = name;
    this.metadata.symbol = symbol;
  }

  @call
  mint(token_id: string, owner: Address, uri: string): void {
    assert(transaction.callingAccount() == this.minter, "Only the minter can mint");
    this.issue(owner, token_id);
    this.metadata.setUri(token_id, uri);
    emit(new Minted(token_id, owner));
  }

  protected override onTransfer(_from: Address | null, to: Address | null, id: string): void {
    if (!to) this.metadata.deleteUri(id);
  }
}
