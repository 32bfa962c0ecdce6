@contract
export class Counter {
  count: u64 = 0;

  @call
  increment(): void {
    this.count += 1;
  }

  @view
  value(): u64 {
    return this.count;
  }
}
