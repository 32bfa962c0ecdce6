import { blockchain } from "pchain-as/assembly";

@contract
export class C {
  @view
  held(): u64 {
    return blockchain.balance();
  }
}
