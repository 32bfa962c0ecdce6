@contract
export class C {
  big: i32 = 300;

  @view
  index(): i32 {
    const items = [1, 2];
    return unchecked(items[5]);
  }

  @view
  bytes(): string {
    const b = new Uint8Array(2);
    b.fill(this.big, 1);
    b.set([this.big]);
    return b.join();
  }
}
