import { Cacher, callContract, callUntyped, FastMap, IterableMap } from "pchain-as/assembly";
import { Option, Result, serialize, storage, transaction } from "pchain-as/assembly";

@borsh
class Account {
  n: u32 = 0;
  name: string = "Al";
}

@borsh
class Holder {
  accounts: Account[] = [];
}

class Scratch {
  n: u32 = 0;
}

@contractField
class Inner {
  n: u32 = 0;
}

@contractField
class Group {
  cacher: Cacher<u32> = new Cacher<u32>(4);
  inner: Inner = new Inner();
}

function reenter(method: string): void {
  callUntyped(transaction.currentAccount(), method);
}

@contract
export class Held {
  account: Account = new Account();
  twin: Account = new Account();
  list: Account[] = [new Account(), new Account()];
  numbers: u32[] = [1, 2];
  bytes: Uint8Array = new Uint8Array(2);
  accounts: IterableMap<u8, Account> = new IterableMap<u8, Account>();
  ledgers: FastMap<u8, FastMap<u8, Account>> = new FastMap<u8, FastMap<u8, Account>>();
  maybe: Option<Account> = Option.none<Account>();
  outcome: Result<Account, u8> = Result.err<Account, u8>(1);
  holder: Holder = new Holder();
  a: Cacher<u32> = new Cacher<u32>(1);
  b: Cacher<u32> = new Cacher<u32>(2);
  group: Group = new Group();
  inner: Inner = new Inner();

  @call
  credit(): u32 {
    this.account.n = 3;
    return 0;
  }

  @call
  rename(): void {
    this.account.name = "Bo";
  }

  @call
  touch_others(): void {
    this.list[0].n++;
    this.numbers[0]++;
    this.bytes[0] = 1;
    this.accounts.delete(0);
    this.ledgers.delete(0);
  }

  @call
  grow(): void {
    this.numbers.push(3);
  }

  @call
  across(name: string): string {
    const held = this.account;
    if (name == "assigning the result of the call") {
      this.account.n = callContract<u32>(transaction.currentAccount(), "credit");
      return "";
    }
    if (name == "an object in two fields") this.twin = held;
    if (name == "a fallback that is stored elsewhere") this.accounts.getOr(0, held);
    if (name == "a raw write") storage.set(serialize<u8>(0), serialize(this.credited()));
    else if (name == "a raw removal") this.removeRaw();
    else reenter("credit");

    if (name == "writing the old value") held.n = 0;
    else if (name == "writing another field") held.name = "Cy";
    else if (name == "storing it again") this.account = held;
    else if (name == "an unchanged field") return held.name;
    else if (name == "a field changed by a second call") reenter("rename");
    else if (name == "a field changed afterwards") this.account.name = "Cy";
    else if (name == "an object in two fields") this.twin.n += 5;
    else if (name != "reading afresh" && !name.includes("fallback")) return `${held.n}`;
    return name.includes("a field") ? held.name : `${this.account.n} ${this.twin.n}`;
  }

  credited(): Account {
    return { n: 3, name: "Al" };
  }

  removeRaw(): void {
    this.account.n = 1;
    storage.remove(serialize<u8>(0));
  }

  @call
  containers(name: string): u32 {
    const ledger = new FastMap<u8, Account>();
    const inLedger = new Account();
    ledger.set(0, inLedger);
    this.ledgers.set(0, ledger);
    this.accounts.set(0, new Account());
    const entries = this.accounts.entries();
    const numbers = this.numbers;
    const view = this.bytes.subarray(0, 1);
    const data = new DataView(this.bytes.buffer);
    let total: u32 = 0;
    if (name == "a loop whose items change behind it") {
      for (const item of this.list) {
        total += ++item.n;
        reenter("touch_others");
      }
      return 10 * total + this.list[0].n;
    }
    if (name == "forEach, while items change behind it") {
      this.list.forEach((item) => {
        total += ++item.n;
        reenter("touch_others");
      });
      return 10 * total + this.list[0].n;
    }
    if (name == "a loop whose array grows") {
      for (const number of this.numbers) if (number == 1) reenter("grow");
      return 0;
    }
    if (name.startsWith("a callback over bytes")) {
      const callee = name.endsWith("change") ? "touch_others" : "grow";
      return this.bytes.reduce<u32>((sum, byte) => {
        reenter(callee);
        return sum + byte + 1;
      }, 0);
    }
    if (name == "forEach over bytes") view.forEach(() => reenter("touch_others"));
    reenter("touch_others");
    if (name == "an unchanged item") return numbers[1] + numbers.length;
    if (name == "a changed item") return numbers[0];
    if (name == "a search") return numbers.indexOf(1);
    if (name == "shortening") numbers.length = 0;
    if (name == "pushing") numbers.push(1);
    if (name == "popping") numbers.pop();
    if (name == "joining") return numbers.join().length;
    if (name == "a view of bytes") return view[0];
    if (name == "a DataView") return data.getUint8(0);
    if (name == "a deleted entry") return entries[0].value.n;
    if (name == "an entry of a deleted FastMap") return inLedger.n;
    return 0;
  }

  @call
  fallback(source: string, use: string): u32 {
    const fallback = new Account();
    let account = fallback;
    if (source == "entry") account = this.accounts.get(1).unwrapOr(fallback);
    if (source == "Option field") account = this.maybe.unwrapOr(fallback);
    if (source == "Result field") account = this.outcome.unwrapOr(fallback);
    if (source == "own Option") account = Option.none<Account>().unwrapOr(fallback);
    if (source == "own Result") account = Result.err<Account, u8>(1).unwrapOr(fallback);
    if (use != "read") account.n += 7;

    if (use == "store in an entry") this.accounts.set(2, account);
    if (use == "store deep in a field") this.holder.accounts.push(account);
    if (use == "store and call out") {
      this.account = account;
      reenter("credit");
    }
    if (use == "store a copy in its place") {
      this.accounts.set(1, this.credited());
      this.maybe = Option.some<Account>(this.credited());
      this.outcome = Result.ok<Account, u8>(this.credited());
    }
    return Option.none<Scratch>().unwrapOr(new Scratch()).n + this.holder.accounts.length;
  }

  @view
  preview(): u32 {
    return raised(this.accounts.get(1).unwrapOr(new Account()));
  }

  @call
  handles(name: string): u32[] {
    const a = this.a;
    const group = this.group;
    const fresh = new Group();
    if (name == "swapping Cachers") {
      this.a = this.b;
      this.b = a;
    } else if (name == "a replaced Cacher") {
      this.a = new Cacher<u32>(7);
      a.set(a.get() + 10);
      this.b.set(a.get());
    } else if (name == "a copied Cacher") {
      this.b = a;
      a.set(5);
    } else if (name == "a Cacher of a new group") {
      const cacher = fresh.cacher;
      this.group = fresh;
      cacher.set(5);
    } else if (name == "the parts of a replaced group") {
      const cacher = group.cacher;
      const inner = group.inner;
      this.group = fresh;
      cacher.set(5);
      inner.n = 6;
      this.a.set(this.group.cacher.get());
      this.group = group;
    } else if (name == "the parts of a new group, taken for fields") {
      this.inner = fresh.inner;
      this.a = fresh.cacher;
      fresh.inner.n = 6;
      fresh.cacher.set(5);
      fresh.inner = new Inner();
      fresh.cacher = new Cacher<u32>(9);
    }
    return this.handled();
  }

  @view
  handled(): u32[] {
    return [this.a.get(), this.b.get(), this.group.cacher.get(), this.group.inner.n, this.inner.n];
  }
}

function raised(account: Account): u32 {
  return ++account.n;
}
