// Runs steps that hold, read and change stored objects, and call back in: see tests/sdk/reentry-model.ts.
import { Cacher, callUntyped, FastMap, IterableMap, Option, Result } from "pchain-as/assembly";
import { serialize, transaction, Vector } from "pchain-as/assembly";

@borsh
class Limits {
  max: u32;
  tags: u32[];

  constructor(seed: u32) {
    this.max = seed;
    this.tags = [seed];
  }
}

@borsh
class Account {
  n: u32;
  limits: Limits;
  spare: Limits | null;
  option: Option<Limits>;
  result: Result<Limits, u32>;
  items: Limits[];
  map: Map<u32, Limits> = new Map<u32, Limits>();
  set: Set<u32> = new Set<u32>();
  data: Uint8Array;

  constructor(seed: u32) {
    this.n = seed;
    this.limits = new Limits(seed);
    this.spare = new Limits(seed);
    this.option = Option.some<Limits>(new Limits(seed));
    this.result = Result.ok<Limits, u32>(new Limits(seed));
    this.items = [new Limits(seed), new Limits(seed + 1)];
    this.data = serialize<u32>(seed);
    this.map.set(0, new Limits(seed));
    this.set.add(seed);
  }
}

@contractField
class Group {
  account: Account = new Account(2);
}

enum Place {
  field,
  group,
  cacher,
  vector,
  fast,
  iterable,
  nested,
}

enum Part {
  account,
  items,
  map,
  set,
  data,
  tags,
  limits,
  spare,
  option,
  result,
  item,
  mapped,
}

enum Action {
  hold,
  readHeld,
  changeHeld,
  read,
  change,
  replace,
  remove,
  callOut,
}

@borsh
class Step {
  action: Action = Action.hold;
  place: Place = Place.field;
  part: Part = Part.account;
  /** No two are alike. */
  value: u32 = 0;
  inner: Step[] = [];
}

function partOf(account: Account | null, part: Part): usize {
  if (!account) return 0;
  switch (part) {
    case Part.account:
      return changetype<usize>(account);
    case Part.items:
      return changetype<usize>(account.items);
    case Part.map:
      return changetype<usize>(account.map);
    case Part.set:
      return changetype<usize>(account.set);
    case Part.data:
      return changetype<usize>(account.data);
    case Part.tags:
      return changetype<usize>(account.limits.tags);
    case Part.limits:
      return changetype<usize>(account.limits);
    case Part.spare:
      return changetype<usize>(account.spare);
    case Part.option:
      return account.option.isSome ? changetype<usize>(account.option.unwrap()) : 0;
    case Part.result:
      return account.result.isOk ? changetype<usize>(account.result.unwrap()) : 0;
    case Part.item:
      return changetype<usize>(account.items[0]);
    default:
      return account.map.has(0) ? changetype<usize>(account.map.get(0)) : 0;
  }
}

function read(object: usize, part: Part): u32[] {
  if (!object) return [];
  const seen: u32[] = [];
  if (part == Part.account) {
    seen.push(changetype<Account>(object).n);
  } else if (part == Part.items) {
    for (const item of changetype<Limits[]>(object)) seen.push(item.max);
  } else if (part == Part.map) {
    const map = changetype<Map<u32, Limits>>(object);
    seen.push(map.size);
    if (map.has(0)) seen.push(map.get(0).max);
  } else if (part == Part.set) {
    return changetype<Set<u32>>(object).values();
  } else if (part == Part.data) {
    const data = changetype<Uint8Array>(object);
    seen.push(<u32>data[0] + 256 * <u32>data[1]);
  } else if (part == Part.tags) {
    return changetype<u32[]>(object).slice();
  } else {
    seen.push(changetype<Limits>(object).max);
  }
  return seen;
}

function change(object: usize, part: Part, value: u32): void {
  if (!object) return;
  if (part == Part.account) {
    changetype<Account>(object).n = value;
  } else if (part == Part.items) {
    changetype<Limits[]>(object).unshift(new Limits(value));
  } else if (part == Part.map) {
    changetype<Map<u32, Limits>>(object).set(value, new Limits(value));
  } else if (part == Part.set) {
    changetype<Set<u32>>(object).add(value);
  } else if (part == Part.data) {
    changetype<Uint8Array>(object).set(serialize<u32>(value));
  } else if (part == Part.tags) {
    changetype<u32[]>(object).push(value);
  } else {
    changetype<Limits>(object).max = value;
  }
}

function replacePart(account: Account, part: Part, value: u32): void {
  const limits = new Limits(value);
  if (part == Part.spare) account.spare = limits;
  else if (part == Part.option) account.option = Option.some<Limits>(limits);
  else if (part == Part.result) account.result = Result.ok<Limits, u32>(limits);
  else if (part == Part.item) account.items[0] = limits;
  else if (part == Part.mapped) account.map.set(0, limits);
  else account.limits = limits;
}

function removePart(account: Account, part: Part, value: u32): void {
  if (part == Part.spare) account.spare = null;
  else if (part == Part.option) account.option = Option.none<Limits>();
  else if (part == Part.result) account.result = Result.err<Limits, u32>(value);
  else if (part == Part.mapped) account.map.delete(0);
  else if (account.items.length > 1) account.items.shift();
}

function orNull(account: Option<Account>): Account | null {
  return account.isSome ? account.unwrap() : null;
}

@contract
export class Reentry {
  field: Account = new Account(0);
  group: Group = new Group();
  cacher: Cacher<Account> = new Cacher<Account>(new Account(4));
  vector: Vector<Account> = new Vector<Account>();
  fast: FastMap<u8, Account> = new FastMap<u8, Account>();
  iterable: IterableMap<u8, Account> = new IterableMap<u8, Account>();
  nested: FastMap<u8, FastMap<u8, Account>> = new FastMap<u8, FastMap<u8, Account>>();

  @call
  run(steps: Step[]): u32[][] {
    const held = new Array<usize>(Part.mapped + 1);
    const seen: u32[][] = [];
    for (const step of steps) {
      const part = step.part;
      switch (step.action) {
        case Action.hold:
          held[part] = partOf(this.accountAt(step.place), part);
          break;
        case Action.readHeld:
          seen.push(read(held[part], part));
          break;
        case Action.changeHeld:
          change(held[part], part, step.value);
          break;
        case Action.read:
          seen.push(read(partOf(this.accountAt(step.place), part), part));
          break;
        case Action.change:
          change(partOf(this.accountAt(step.place), part), part, step.value);
          break;
        case Action.callOut:
          callUntyped(transaction.currentAccount(), "run", [serialize(step.inner)]);
          break;
        default:
          if (part >= Part.limits) {
            const account = this.accountAt(step.place);
            if (account && step.action == Action.replace) replacePart(account, part, step.value);
            else if (account) removePart(account, part, step.value);
          } else if (step.action == Action.replace) {
            const account = new Account(step.value);
            this.store(step.place, account);
            held[Part.account] = changetype<usize>(account);
          } else {
            this.remove(step.place);
          }
      }
    }
    return seen;
  }

  accountAt(place: Place): Account | null {
    if (place == Place.field) return this.field;
    if (place == Place.group) return this.group.account;
    if (place == Place.cacher) return this.cacher.get();
    if (place == Place.vector) return this.vector.length ? this.vector[0] : null;
    if (place == Place.fast) return orNull(this.fast.get(0));
    if (place == Place.iterable) return this.iterable.size ? this.iterable.values()[0] : null;
    return this.nested.has(0) ? orNull(this.nested.get(0).unwrap().get(0)) : null;
  }

  store(place: Place, account: Account): void {
    if (place == Place.field) this.field = account;
    else if (place == Place.group) this.group.account = account;
    else if (place == Place.cacher) this.cacher.set(account);
    else if (place == Place.fast) this.fast.set(0, account);
    else if (place == Place.iterable) this.iterable.set(0, account);
    else if (place == Place.vector) {
      this.vector.clear();
      this.vector.push(account);
    } else {
      const inner = new FastMap<u8, Account>();
      inner.set(0, account);
      this.nested.set(0, inner);
    }
  }

  remove(place: Place): void {
    if (place == Place.vector) this.vector.clear();
    else if (place == Place.fast) this.fast.delete(0);
    else if (place == Place.iterable) this.iterable.delete(0);
    else if (place == Place.nested) this.nested.delete(0);
  }
}
