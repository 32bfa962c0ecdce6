@contract
export class C {
  @view
  go(): i32 {
    let n = 0;
    rows: for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        if (j == 1) continue rows;
        n++;
      }
    }
    return n;
  }
}
