/* eslint-disable @typescript-eslint/no-unused-vars -- what is tested needs no use */
const limit: u32 = 5;

@contract
export class C {
  @view
  cap(): u32 {
    const first = limit;
    const limit: u32 = 77;
    return first + limit;
  }
}
