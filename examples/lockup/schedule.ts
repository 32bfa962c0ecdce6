export const DAY: u32 = 86_400;

/**
 * In the order of the standard's `enum Phase`, which is what a client decodes with. Its text on
 * `phase` swaps the numbers of Locked and PartialUnlock.
 */
export enum Phase {
  Preparing,
  Locked,
  PartialUnlock,
  Vesting,
  FullUnlock,
}

/** The standard's `(Timestamp, Timestamp)`. It ends just before `end`, and is absent if empty. */
@borsh
export class Span {
  constructor(
    public start: u32,
    public end: u32,
  ) {}

  get isPresent(): bool {
    return this.start < this.end;
  }

  hasBegunBy(time: u32): bool {
    return this.isPresent && this.start <= time;
  }

  isOverBy(time: u32): bool {
    return !this.isPresent || this.end <= time;
  }
}

/**
 * How many Grays are locked at each moment. It knows nothing of where they are.
 *
 * The standard's glossary has the lock before the partial unlock, and its type 2 has it after, so
 * both orders are allowed. A gap between two phases counts as Locked.
 */
@borsh
export class Schedule {
  total: u64 = 0;
  lock: Span = new Span(0, 0);
  unlock: Span = new Span(0, 0);
  unlock_amount: u64 = 0;
  vesting: Span = new Span(0, 0);
  /** The seconds from one portion to the next. */
  period: u32 = 0;

  /** Nothing can be corrected later, so a schedule that can be read in two ways is refused. */
  check(): void {
    const lock = this.lock;
    const unlock = this.unlock;
    const vesting = this.vesting;
    assert(this.unlock_amount <= this.total, "The unlock amount is more than the token amount");
    assert(lock.start <= lock.end, "The lock ends before it starts");
    assert(vesting.isPresent, "The vesting must last at least a day");
    assert(
      (vesting.end - vesting.start) % this.period === 0,
      "Monthly vesting must last a multiple of 30 days",
    );
    assert(
      lock.isOverBy(vesting.start) && unlock.isOverBy(vesting.start),
      "The lock and the unlock day must be over when the vesting starts",
    );
    assert(
      lock.isOverBy(unlock.start) || unlock.isOverBy(lock.start),
      "The lock and the unlock day overlap",
    );
  }

  /**
   * A portion is released at the end of its period, since type 4 starts with nothing unlocked.
   * Portions are rounded down, and the remainder comes with the last.
   */
  lockedAt(time: u32): u64 {
    const vesting = this.vesting;
    if (vesting.isOverBy(time)) return 0;
    const locked = this.unlock.hasBegunBy(time) ? this.total - this.unlock_amount : this.total;
    if (!vesting.hasBegunBy(time)) return locked;
    const portion = locked / ((vesting.end - vesting.start) / this.period);
    return locked - portion * ((time - vesting.start) / this.period);
  }

  phaseAt(time: u32): Phase {
    if (this.vesting.isOverBy(time)) return Phase.FullUnlock;
    if (this.vesting.hasBegunBy(time)) return Phase.Vesting;
    if (this.unlock.hasBegunBy(time)) {
      return this.unlock.isOverBy(time) ? Phase.Locked : Phase.PartialUnlock;
    }
    return this.lock.hasBegunBy(time) ? Phase.Locked : Phase.Preparing;
  }

  /** When the phase after that of `time` starts, or 0 if there is none. */
  nextChangeAfter(time: u32): u32 {
    const unlock = this.unlock;
    const edges = [this.lock.start, unlock.start, unlock.end, this.vesting.start, this.vesting.end];
    let next: u32 = 0;
    for (const edge of edges) {
      const isChange = edge > time && this.phaseAt(edge) !== this.phaseAt(time);
      if (isChange && (next === 0 || edge < next)) next = edge;
    }
    return next;
  }
}
