import { FastMap } from "pchain-as/assembly";

@contract
export class Workloads {
  counts: FastMap<u32, u64> = new FastMap<u32, u64>();

  /** Reads and writes one of many keys. */
  @call
  bump(key: u32): void {
    this.counts.set(key, this.counts.getOr(key, 0) + 1);
  }

  /** Division and a branch in a tight loop: the steps of all Collatz sequences up to `last`. */
  @view
  collatz(last: u32): u32 {
    let steps: u32 = 0;
    for (let first: u32 = 1; first <= last; first++) {
      for (let n: u64 = first; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    }
    return steps;
  }

  /** Loads and stores: the number of primes below `limit`. A large one grows the memory. */
  @view
  primes(limit: i32): u32 {
    const isComposite = new Uint8Array(limit);
    let count: u32 = 0;
    for (let n = 2; n < limit; n++) {
      if (isComposite[n]) continue;
      count++;
      for (let multiple = 2 * n; multiple < limit; multiple += n) isComposite[multiple] = 1;
    }
    return count;
  }

  /** Grows the memory and does little else. */
  @view
  allocate(bytes: i32): u8 {
    return new Uint8Array(bytes)[bytes - 1];
  }
}
