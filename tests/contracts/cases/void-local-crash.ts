@contract
export class C {
  @call
  go(): void {
    let nothing: void;
    nothing.size;
  }
}
