import type { Address } from "pchain-as/assembly";
@contract
export class C {
  @call f(a: Address): void {}
}
