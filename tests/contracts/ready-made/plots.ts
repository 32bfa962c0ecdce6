// A collection with every part that fits it, and every hook in use.
import { Address, callUntyped } from "pchain-as/assembly";
import { EnumerableNft, NftMetadata, Ownable, Pausable, Roles } from "pchain-as/contracts";

@contract
@nonPayable
export class Plots extends EnumerableNft {
  @expose metadata: NftMetadata = new NftMetadata();
  @expose ownable: Ownable = new Ownable();
  @expose roles: Roles = new Roles();
  @expose pausable: Pausable = new Pausable();
  /** It is called when it sends or gets a token. */
  listener: Address | null = null;

  @init
  init(): void {}

  @call
  mint(to: Address, id: string): void {
    this.ownable.requireOwner();
    this.issue(to, id);
  }

  @call
  burn(from: Address, id: string): void {
    this.ownable.requireOwner();
    this.destroy(from, id);
  }

  @call
  pause(): void {
    this.ownable.requireOwner();
    this.pausable.pause();
  }

  @call
  listen(listener: Address): void {
    this.listener = listener;
  }

  @view
  has(id: string): bool {
    return this.exists(id);
  }

  protected override onTransfer(from: Address | null, to: Address | null, id: string): void {
    this.pausable.requireNotPaused();
    if (!from) this.metadata.setUri(id, `plot:${id}`);
    if (!to) this.metadata.deleteUri(id);
    const listener = this.listener;
    if (listener && (listener == from || listener == to)) {
      callUntyped(listener, "notify", []);
    }
  }
}
