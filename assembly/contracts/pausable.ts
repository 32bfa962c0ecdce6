import { Address, emit, transaction } from "../index";

/** `by` paused the contract. */
@event
class Paused {
  constructor(public by: Address) {}
}

/** `by` ended the pause. */
@event
class Unpaused {
  constructor(public by: Address) {}
}

/**
 * A switch that stops chosen methods in an emergency. It starts unpaused.
 *
 * ```ts
 * @expose pausable: Pausable = new Pausable();
 *
 * @call
 * pause(): void {
 *   this.ownable.requireOwner();
 *   this.pausable.pause();
 * }
 *
 * @call
 * buy(): void {
 *   this.pausable.requireNotPaused();
 * }
 * ```
 *
 * Deliberate limits:
 * - It exposes only `is_paused`. The contract decides who may pause and unpause, in its own methods.
 * - It stops only the methods that call `requireNotPaused`. A token calls it in `onTransfer`.
 * - A pause has no end of its own. If nobody is left who may unpause, it lasts for good.
 */
@contractField
export class Pausable {
  private paused: bool = false;

  /** Whether the contract is paused. It never fails. */
  @view
  is_paused(): bool {
    return this.paused;
  }

  /**
   * Starts a pause. It does not check the caller.
   *
   * - Fails if the contract is paused.
   * - Emits `Paused`.
   */
  pause(): void {
    this.requireNotPaused();
    this.paused = true;
    emit(new Paused(transaction.callingAccount()));
  }

  /**
   * Ends the pause. It does not check the caller.
   *
   * - Fails unless the contract is paused.
   * - Emits `Unpaused`.
   */
  unpause(): void {
    this.requirePaused();
    this.paused = false;
    emit(new Unpaused(transaction.callingAccount()));
  }

  /** Fails if the contract is paused. */
  requireNotPaused(): void {
    assert(!this.paused, "The contract is paused");
  }

  /** Fails unless the contract is paused. */
  requirePaused(): void {
    assert(this.paused, "The contract is not paused");
  }
}
