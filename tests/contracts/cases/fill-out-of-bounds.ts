@contract
export class C {
  @view
  view(): string {
    const all = new Uint8Array(8);
    all.subarray(4).fill(7, -6);
    return all.join();
  }

  @view
  empty(): i32 {
    const items = new Array<i32>();
    items.fill(7, -3, 0);
    return items.length;
  }
}
