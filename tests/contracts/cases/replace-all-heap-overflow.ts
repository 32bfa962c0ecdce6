import { FastMap } from "pchain-as/assembly";

@contract
export class C {
  members: FastMap<u32, u64> = new FastMap<u32, u64>();

  @view
  text(): string {
    return "Hi {n}".replaceAll("{n}", "Alexandria Smith-Jones");
  }

  @view
  member(): bool {
    const greeting = "Hi {n}".replaceAll("{n}", "\u0101".repeat(200));
    return this.members.get(1).isSome && greeting.length > 0;
  }
}
