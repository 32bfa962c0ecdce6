import { Address, emit, Option, u128 } from "pchain-as/assembly";

/** Someone got new tokens. */
@event
class Minted {
  constructor(
    public to: Address,
    /** In the smallest unit. */
    public amount: u64,
  ) {}
}

@event
class Paused {}

@event
class NeverEmitted {}

@event({ tag: 0, topic: ["owner", "recipient"] })
class Transfer {
  constructor(
    public amount: u64,
    public recipient: Address | null,
    public owner: Address,
  ) {}
}

type TokenId = string;

@event({ tag: 1, topic: ["id", "from", "to"] })
class TransferFrom {
  constructor(
    public id: TokenId,
    public from: Address,
    public to: Address | null,
  ) {}
}

@event({ tag: 0xff })
class OnlyTag {
  text: string = "é";
}

@borsh
class Note {
  constructor(public size: u128) {}
}

@event({ tag: 2, topic: ["keys", "label"] })
class Indexed {
  constructor(
    readonly keys: Set<u8>,
    readonly label: string,
    readonly scores: Map<string, u16>,
    readonly note: Option<Note>,
  ) {}
}

@event
class Changed<T> {
  constructor(public value: T) {}
}

function announce<T>(event: T): void {
  emit(event);
}

export function unused(): void {
  emit(new NeverEmitted());
}

@contract
export class Events {
  @call
  mint(to: Address, amount: u64): void {
    emit(new Minted(to, amount));
    announce(new Paused());
  }

  @call
  transfer(owner: Address, recipient: Address | null, amount: u64): void {
    emit(new Transfer(amount, recipient, owner));
  }

  @call
  transfer_from(id: string, from: Address, to: Address | null): void {
    emit(new TransferFrom(id, from, to));
  }

  @call
  index(keys: Set<u8>, label: string, scores: Map<string, u16>): void {
    emit(new Indexed(keys, label, scores, Option.some<Note>(new Note(u128.from(7)))));
  }

  @view
  look(value: i16): void {
    emit(new Changed<i16>(value));
    emit(new OnlyTag());
  }
}
