class NotOwner extends Error {
  constructor() {
    super("NotOwner");
  }
}
class Unknown extends Error {
  constructor(id: string) {
    super(`Unknown proposal ${id}`);
  }
}
function tooLow(n: u64): Error {
  return new Error(`Bid too low: ${n}`);
}
@contract
export class C {
  @call a(): void {
    throw new NotOwner();
  }
  @call b(): void {
    throw new Unknown("7");
  }
  @call c(): void {
    throw tooLow(5);
  }
}
