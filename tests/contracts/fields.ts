import { Address, Cacher, Option, storage, u128 } from "pchain-as/assembly";

@borsh
class Point {
  x: i32 = 0;
  y: i32 = 0;
}

@contractField
class Inner {
  depth: u8 = 3;
}

@contractField
class Profile {
  name: string = "nobody";
  scores: u8[] = [];
  inner: Inner = new Inner();

  describe(): string {
    return `${this.name} ${this.scores.length} ${this.inner.depth}`;
  }
}

const STARTING_TAGS: string[] = ["new"];

function append(list: string[]): void {
  list.push("sneaked");
}

@contract
export class Fields {
  count: u32 = 7;
  tags: string[] = STARTING_TAGS;
  profile: Profile = new Profile();
  origin: Point = new Point();
  spare: Profile = new Profile();
  cached: Cacher<Point> = new Cacher<Point>();
  greeting: Cacher<string> = new Cacher<string>("hi");
  otherTags: string[] = STARTING_TAGS;
  target: Point | null = null;
  private owner!: Address;
  total!: u128;
  limit!: Option<u64>;
  label!: string;

  declare static get_count: () => u32;
  declare static set_count: (value: u32) => void;

  @view
  get_count(): u32 {
    return this.count;
  }

  @call
  assign(count: u32): void {
    this.count = count;
  }

  @call
  add_many(times: u32): void {
    for (let index: u32 = 0; index < times; index++) this.count++;
  }

  @call
  static bump(): u32 {
    Fields.set_count(Fields.get_count() + 1);
    return Fields.get_count();
  }

  @call
  tag(tag: string): void {
    this.tags.push(tag);
  }

  @call
  tag_and_untag(): void {
    this.tags.push("brief");
    this.tags.pop();
  }

  @view
  all_tags(): string[][] {
    return [this.tags, this.otherTags];
  }

  @view
  sneak(): void {
    append(this.tags);
  }

  @call
  rename(name: string): void {
    this.profile.name = name;
  }

  @call
  change_in_place(): void {
    const origin = this.origin;
    this.profile.scores.push(9);
    this.profile.inner.depth += 1;
    this.cached.get().y = 2;
    origin.x = -1;
  }

  @call
  aim(x: i32): void {
    const point = new Point();
    this.target = x ? point : null;
    point.x = x;
  }

  @call
  replace_profile(): string[] {
    const old = this.profile;
    const fresh = new Profile();
    fresh.name = "fresh";
    this.profile = fresh;
    fresh.scores.push(1);
    fresh.inner.depth = 8;
    old.name = "forgotten";
    return [old.describe(), this.profile.describe()];
  }

  @call
  literal_profile(): void {
    this.spare = { name: "literal", scores: [1, 2], inner: { depth: 1 } } as Profile;
  }

  @call
  swap_profiles(): void {
    const first = this.profile;
    this.profile = this.spare;
    this.spare = first;
  }

  @call
  copy_profile(): void {
    this.spare = this.profile;
    this.spare.scores.push(1);
  }

  @view
  profiles(): string[] {
    return [this.profile.describe(), this.spare.describe()];
  }

  @call
  greet(greeting: string): string {
    const before = this.greeting.get();
    this.greeting.set(greeting);
    return `${before} ${this.greeting.get()}`;
  }

  @call
  replace_greeting(): void {
    const fresh = new Cacher<string>("new");
    this.greeting = fresh;
    fresh.set(`${fresh.get()}er`);
  }

  @view
  defaults(): string {
    return `${this.owner} ${this.total} ${this.limit.isSome} [${this.label}]`;
  }

  @call
  mix_raw(key: Uint8Array, value: Uint8Array): string {
    this.count = 1;
    const seen = storage.get(key)!;
    storage.set(key, value);
    return `${seen[0]} ${this.count}`;
  }

  @call
  write_then_fail(): void {
    this.count = 99;
    storage.set("key", "value");
    throw new Error("on purpose");
  }
}
