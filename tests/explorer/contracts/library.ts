import {
  Address,
  blockchain,
  callUntyped,
  emit,
  FastMap,
  IterableMap,
  Vector,
} from "pchain-as/assembly";

@event
class Noted {
  constructor(public text: string) {}
}

@borsh
class Book {
  title: string = "";
  reader: Address = new Address();
}

/** Keeps <b>books</b> on shelves. */
@contract
export class Library {
  motto: string = "";
  visits: u32 = 0;
  numbers: Vector<u32> = new Vector<u32>();
  squares: FastMap<u32, u64> = new FastMap<u32, u64>();
  doubles: IterableMap<u32, u32> = new IterableMap<u32, u32>();
  shelves: FastMap<string, Vector<Book>> = new FastMap<string, Vector<Book>>();

  @call
  fill(count: u32): void {
    for (let i: u32 = 0; i < count; i++) {
      this.numbers.push(i + 100);
      this.squares.set(i, <u64>i * i);
      this.doubles.set(i, i * 2);
    }
  }

  /** Puts a book on a shelf, which is made if there is none. */
  @call
  shelve(shelf: string, book: Book): void {
    if (!this.shelves.has(shelf)) this.shelves.set(shelf, new Vector<Book>());
    this.shelves.get(shelf).unwrap().push(book);
  }

  @call
  note(text: string): string {
    this.motto = text;
    emit(new Noted(text));
    console.log(text);
    return text;
  }

  @call
  chatter(count: u32): void {
    for (let i: u32 = 0; i < count; i++) emit(new Noted(i.toString()));
  }

  @call
  relay(other: Address): void {
    emit(new Noted("before"));
    callUntyped(other, "visit");
  }

  @call
  visit(): u32 {
    emit(new Noted("visited"));
    return ++this.visits;
  }

  @call
  refuse(reason: string): void {
    emit(new Noted("too soon"));
    assert(reason.length == 0, reason);
  }

  /** Fails with what it sees. No receipt holds a message, so only a true replay can tell it. */
  @call
  witness(): void {
    const moment = `${blockchain.blockNumber()} ${blockchain.timestamp()}`;
    assert(false, `${moment} ${blockchain.balance()} ${this.visits}`);
  }

  @view
  half(number: u32, isStrict: bool): u32 {
    assert(!isStrict || number % 2 == 0, "The number is odd");
    return number / 2;
  }
}
