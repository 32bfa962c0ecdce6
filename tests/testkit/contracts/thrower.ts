import { transaction } from "pchain-as/assembly";

class NotOwner extends Error {
  constructor() {
    super("NotOwner");
  }
}

class Unknown extends Error {
  constructor(id: string) {
    super(`Unknown proposal ${id}`);
  }
}

class TooMany extends RangeError {
  constructor(count: u32, limit: u32 = 3) {
    super(`${count} is over ${limit}`);
  }
}

class Paused extends Error {}

class Problem {
  constructor(public message: string) {}
}

class Coded {
  constructor(public text: string) {}
}

function tooLow(bid: u64): Error {
  return new Error(`Bid too low: ${bid}`);
}

function stop(): string {
  throw new Error("the message itself failed");
}

// None of these three compiles, and the deployed contract needs none of them.

function mistyped(bid: u64): Error {
  return new Error(bid);
}

class Floating extends Error {
  constructor(text: string, share: number) {
    super(`${text} ${share / 2}`);
  }
}

function dated(): Error {
  return new Error(`at ${Date.now()}`);
}

@contract
export class Thrower {
  failures: u32 = 0;

  @call
  fail(how: string): u32 {
    if (how == "subclass") throw new NotOwner();
    if (how == "argument") throw new Unknown("7");
    if (how == "numbers") throw new TooMany(4);
    if (how == "no message") throw new Paused();
    if (how == "function") throw tooLow(5);
    if (how == "choice") throw how.length > 1 ? tooLow(1) : tooLow(2);
    if (how == "text") throw "Refused: " + how;
    if (how == "number") throw how.length;
    if (how == "own class") throw new Problem("a problem");
    if (how == "first argument") throw new Coded("coded");
    if (how == "failing message") throw new Unknown(stop());
    if (how == "mistyped") throw mistyped(1);
    if (how == "floating") throw new Floating("as written", 1);
    if (how == "floating again") throw new Floating("again", 2);
    if (how == "dated") throw dated();
    const error: Error | null = how == "variable" ? new Unknown("8") : null;
    if (error) throw error;
    return how.length;
  }

  @view
  look(fails: bool): u32 {
    if (fails) throw this.counted();
    return this.failures;
  }

  @view
  peek(fails: bool): u32 {
    if (fails) throw this.blamed();
    return 1;
  }

  counted(): Error {
    this.failures += 1;
    return new Error(`failure ${this.failures}`);
  }

  blamed(): Error {
    return new Error(transaction.callingAccount().toString());
  }
}
