@contract
export class C {
  @call count(owners: u32[], votes: u32[]): i32 {
    const o = owners;
    return votes.filter((a) => o.includes(a)).length;
  }
}
