/* eslint-disable no-unassigned-vars, @typescript-eslint/no-unused-expressions -- a mistake on purpose */
@contract
export class C {
  @call
  go(): void {
    let nothing: void;
    nothing.size;
  }
}
