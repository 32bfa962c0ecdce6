/* eslint-disable @typescript-eslint/no-unused-vars -- what is tested needs no use */
import type { Address } from "pchain-as/assembly";
@contract
export class C {
  @call f(a: Address): void {}
}
