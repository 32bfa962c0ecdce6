@contract
export class C {
  @view
  low(n: u32): u32 {
    let byte: u8 = 0;
    for (let i = 0; i < 3; i++) {
      if (i == 1) {
        byte = <u8>n;
        break;
      }
    }
    return byte;
  }
}
