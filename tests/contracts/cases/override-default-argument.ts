class Plain {
  fee(percent: u32 = 1): u32 {
    return percent;
  }
}
class Premium extends Plain {
  fee(percent: u32 = 2): u32 {
    return percent;
  }
}

@contract
export class C {
  @view
  fee(): u32 {
    const plan: Plain = new Premium();
    return plan.fee();
  }
}
