const fee: u32 = 30;

class Pool {
  standard: u32 = fee;
  special: u32;
  constructor(fee: u32) {
    this.special = fee;
  }
}

@contract
export class C {
  @view
  rate(n: u32): u32 {
    return new Pool(n).standard;
  }
}
