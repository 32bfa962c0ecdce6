import {
  Address,
  Cacher,
  callUntyped,
  deserialize,
  emit,
  FastMap,
  IterableMap,
  Option,
  Result,
  serialize,
  transaction,
  u128,
  Vector,
} from "pchain-as/assembly";

/** What a proposal does. */
@borsh
abstract class Action {
  abstract cost(): u64;

  label(): string {
    return "other";
  }
}

// Not in the order of their numbers.
@variant(1)
class Stop extends Action {
  cost(): u64 {
    return 0;
  }
}

/** Sends Grays. */
@variant(0)
class Pay extends Action {
  constructor(
    public to: Address,
    public amount: u64,
  ) {
    super();
  }

  cost(): u64 {
    return this.amount;
  }

  override label(): string {
    return "pay";
  }
}

@variant(2)
class Batch extends Action {
  actions: Action[] = [];

  cost(): u64 {
    let sum: u64 = 0;
    for (const action of this.actions) sum += action.cost();
    return sum;
  }
}

@variant(3)
export class Later extends Action {
  constructor(
    public delay: u16,
    public next: Action,
    public memo: Maybe<string>,
    public limits: Map<u8, u128>,
  ) {
    super();
  }

  cost(): u64 {
    return this.next.cost();
  }
}

@borsh
abstract class Maybe<T> {
  abstract or(fallback: T): T;
}

@variant(0)
class Nothing<T> extends Maybe<T> {
  or(fallback: T): T {
    return fallback;
  }
}

@variant(1)
class Just<T> extends Maybe<T> {
  constructor(public value: T) {
    super();
  }

  or(): T {
    return this.value;
  }
}

@borsh
class Proposal {
  constructor(
    public id: u8,
    public action: Action,
    public undo: Action | null,
  ) {}
}

@event({ tag: 0, topic: ["action"] })
class Proposed {
  constructor(
    public action: Action,
    public again: Action,
  ) {}
}

@contract
export class Variants {
  current: Action = new Stop();
  queue: Vector<Action> = new Vector<Action>();
  votes: FastMap<Action, u32> = new FastMap<Action, u32>();
  named: IterableMap<string, Action> = new IterableMap<string, Action>();
  cached: Cacher<Action> = new Cacher<Action>(new Stop());

  @view
  echo(action: Action): Action {
    return deserialize<Action>(serialize(action));
  }

  @view
  wrapped(value: Result<Option<Proposal>, Maybe<i32>>): Result<Option<Proposal>, Maybe<i32>> {
    return value;
  }

  @view
  describe(action: Action): string {
    const size = action instanceof Batch ? (action as Batch).actions.length : 1;
    return `${action.label()} ${action.cost()} ${size} ${action instanceof Stop}`;
  }

  @view
  amount_of(action: Action): u64 {
    return (action as Pay).amount;
  }

  /** Each way in which `instanceof` guards a use, with no cast. */
  @view
  guarded(proposal: Proposal): u64[] {
    let action = proposal.action;
    const found: u64[] = [action instanceof Pay ? action.amount : 0];
    if (action instanceof Pay && action.amount > 1) found.push(doubled(action));
    if (!(action instanceof Batch) || action.actions.length == 0) found.push(7);
    if (proposal.undo instanceof Pay) found.push(proposal.undo.amount);
    while (action instanceof Later) action = action.next;
    if (!(action instanceof Batch)) return found;
    for (const inner of action.actions) {
      if (!(inner instanceof Pay)) continue;
      found.push(inner.amount);
    }
    action = new Stop();
    found.push(action.cost());
    return found;
  }

  @view
  maybe(value: i32): Maybe<i32> {
    if (value == 0) return new Nothing<i32>();
    return new Just<i32>(value);
  }

  @call
  set(action: Action): void {
    this.current = action;
  }

  @view
  get(): Action {
    return this.current;
  }

  @call
  propose(name: string, action: Action): u32 {
    this.queue.push(action);
    this.named.set(name, deserialize<Action>(serialize(action)));
    this.cached.set(deserialize<Action>(serialize(action)));
    this.votes.set(action, this.votes.getOr(action, 0) + 1);
    emit(new Proposed(action, action));
    return this.votes.getOr(action, 0);
  }

  @call
  raise(name: string): void {
    (this.current as Pay).amount += 1;
    (this.queue[0] as Pay).amount += 2;
    (this.named.get(name).unwrap() as Pay).amount += 3;
  }

  @view
  stored(name: string): Action[] {
    return [this.current, this.queue[0], this.named.get(name).unwrap(), this.cached.get()];
  }

  @view
  raise_in_view(): void {
    raise(this.current);
  }

  /** Holds the first Pay of the stored action while a call sets `next`, and then uses it. */
  @call
  hold(next: Action, writes: bool): u64 {
    const action = this.current;
    const pay = (action instanceof Batch ? (action as Batch).actions[0] : action) as Pay;
    callUntyped(transaction.currentAccount(), "set", [serialize(next)]);
    if (writes) pay.amount += 100;
    return pay.amount;
  }

  /** The same for uses that read no field. */
  @call
  hold_variant(next: Action, use: string): bool {
    const action = this.current;
    callUntyped(transaction.currentAccount(), "set", [serialize(next)]);
    if (use == "instanceof") return action instanceof Stop;
    if (use == "method") return action.label() == "other";
    if (use == "store") this.current = action;
    return true;
  }
}

function raise(action: Action): void {
  if (action instanceof Pay) action.amount += 1;
}

function doubled(pay: Pay): u64 {
  return 2 * pay.amount;
}
