// Calls back into a token while the token is calling it.
import { callUntyped, transaction } from "pchain-as/assembly";

@contract
export class Listener {
  method: string = "";
  args: Uint8Array[] = [];

  /** Sets the call to make, once, at the next notification. */
  @call
  plan(method: string, args: Uint8Array[]): void {
    this.method = method;
    this.args = args;
  }

  @call
  notify(): void {
    const method = this.method;
    if (method == "") return;
    this.method = "";
    callUntyped(transaction.callingAccount(), method, this.args);
  }
}
