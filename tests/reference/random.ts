/** A small seeded generator (mulberry32). Recorded results depend on its exact sequence. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to, but not including, `bound`. */
  below(bound: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** Runs one of the functions. */
  oneOf<T>(...choices: (() => T)[]): T {
    return this.pick(choices)();
  }

  list<T>(length: number, make: () => T): T[] {
    return Array.from({ length }, make);
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from(this.list(length, () => this.below(256)));
  }

  /** Mostly small edits, which get further into a decoder than noise does. */
  mutate(input: Uint8Array): Uint8Array {
    const bytes = [...input];
    for (let edits = 1 + this.below(2); edits > 0; edits--) {
      const at = this.below(bytes.length);
      this.oneOf<unknown>(
        () => (bytes[at] = this.below(256)),
        () => (bytes[at] = this.below(256)),
        () => (bytes[at]! ^= 1 << this.below(8)),
        () => (bytes[at]! ^= 1 << this.below(8)),
        () => (bytes[at] = this.pick([0, 1, 0x0b, 0x40, 0x7f, 0x80, 0xff])),
        () => (bytes[at] = this.pick(bytes)),
        () => bytes.splice(at, 1),
        () => bytes.splice(at, 0, this.below(256)),
        () => this.percent(20) && bytes.splice(at),
      );
    }
    return Uint8Array.from(bytes);
  }
}
