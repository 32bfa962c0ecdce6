import { FastMap } from "pchain-as/assembly";
@contract
export class C {
  m: FastMap<[u8, u8], u8> = new FastMap<[u8, u8], u8>();
  @call f(): void {}
}
