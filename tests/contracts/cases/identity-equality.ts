@borsh
class Id {
  n: u32 = 0;
}

@contract
export class C {
  secret: u8[] = [1];
  used: Id[] = [new Id()];

  @view
  same(): string {
    const guess: u8[] = [1];
    const seen = new Set<u8[]>();
    seen.add(this.secret);
    return `${this.secret == guess} ${this.used.includes(new Id())} ${seen.has(guess)}`;
  }
}
