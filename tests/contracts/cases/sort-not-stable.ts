@contract
export class C {
  @view
  firstDisorder(): i32 {
    for (let n = 2; n < 80; n++) {
      const items: i32[] = [];
      for (let i = 0; i < n; i++) items.push(i);
      items.sort((x: i32, y: i32): i32 => ((x * 7) % 5) - ((y * 7) % 5));
      for (let i = 1; i < n; i++) {
        if (items[i - 1] % 5 == items[i] % 5 && items[i - 1] > items[i]) return n;
      }
    }
    return -1;
  }
}
