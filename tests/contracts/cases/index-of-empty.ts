@contract
export class C {
  @view
  find(needle: string): i32[] {
    return ["wxy".indexOf(needle, 2), "wxy".lastIndexOf(needle, 1)];
  }
}
