import { Cacher } from "pchain-as/assembly";

@contractField
class Group {
  c: Cacher<u32> = new Cacher<u32>(4);
}

@contract
export class C {
  a: Cacher<u32> = new Cacher<u32>(1);
  b: Cacher<u32> = new Cacher<u32>(2);
  group: Group = new Group();

  @call
  swap(): string {
    const old = this.a;
    this.a = this.b;
    this.b = old;
    return `${this.a.get()} ${this.b.get()}`;
  }

  @call
  moved(): u32 {
    const group = new Group();
    const c = group.c;
    this.group = group;
    c.set(5);
    return this.group.c.get();
  }
}
