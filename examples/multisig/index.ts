import {
  Address,
  callUntyped,
  emit,
  FastMap,
  Option,
  transaction,
  transfer,
} from "pchain-as/assembly";
import { Action, Call, ChangeOwners, Pay } from "./actions";
import { Approved, Deposited, Executed, OwnersChanged, Proposed, Revoked } from "./events";

/** Every call reads the whole list, so it must not outgrow a block's gas. */
const MAX_OWNERS = 32;

@borsh
class Board {
  owners: Address[] = [];
  /** How many of the owners must approve a proposal. */
  threshold: u8 = 0;
  /** Goes up with every change of the above. */
  term: u32 = 0;
}

@borsh
class Proposal {
  constructor(
    public action: Action,
    /** The term of the board that may decide it. */
    public term: u32,
    public approvals: Address[],
  ) {}
}

/**
 * A wallet that acts only when enough of its owners agree.
 *
 * A change of owners or threshold ends every open proposal. So no approval of a removed owner
 * counts, not even if they come back, and a lower threshold passes nothing that had fallen short.
 */
@contract
@nonPayable
export class Multisig {
  board: Board = new Board();
  next_id: u64 = 0;
  proposals: FastMap<u64, Proposal> = new FastMap<u64, Proposal>();

  @init
  init(owners: Address[], threshold: u8): void {
    this.appoint(owners, threshold);
  }

  /** Anyone can pay in. A plain transfer does so too, but runs no code and so has no event. */
  @call
  @payable
  deposit(): void {
    emit(new Deposited(transaction.callingAccount(), transaction.amount()));
  }

  /** Opens a proposal with the caller's approval, and returns its id. No id is used twice. */
  @call
  propose(action: Action): u64 {
    if (action instanceof ChangeOwners) {
      const change = action as ChangeOwners;
      checkBoard(change.owners, change.threshold);
    }
    const id = this.next_id++;
    this.proposals.set(id, new Proposal(action, this.board.term, []));
    emit(new Proposed(id, action));
    this.approve(id);
    return id;
  }

  @call
  approve(id: u64): void {
    const owner = this.requireOwner();
    const approvals = this.requireOpen(id).approvals;
    assert(!approvals.includes(owner), "The caller has approved already");
    approvals.push(owner);
    emit(new Approved(id, owner));
  }

  /** Takes back the caller's approval. Until then it stands, however old it is. */
  @call
  revoke(id: u64): void {
    const owner = this.requireOwner();
    const proposal = this.requireOpen(id);
    assert(proposal.approvals.includes(owner), "The caller has not approved");
    proposal.approvals = proposal.approvals.filter((other) => other !== owner);
    emit(new Revoked(id, owner));
  }

  /**
   * Carries out a proposal, once. If its action fails, so does this call, and it stays open.
   * A callee cannot have another proposal carried out in the middle of this one.
   */
  @call
  @nonReentrant
  execute(id: u64): void {
    this.requireOwner();
    const proposal = this.requireOpen(id);
    const count = proposal.approvals.length;
    const threshold = this.board.threshold;
    assert(count >= threshold, `The proposal has ${count} of ${threshold} approvals`);

    // Before the action, so that a callee that calls back finds the proposal closed.
    this.proposals.delete(id);
    emit(new Executed(id));
    this.perform(proposal.action);
  }

  @view
  current_board(): Board {
    return this.board;
  }

  /** None unless the proposal is open. */
  @view
  proposal(id: u64): Option<Proposal> {
    const found = this.proposals.get(id);
    if (found.isSome && found.unwrap().term === this.board.term) return found;
    return Option.none<Proposal>();
  }

  private perform(action: Action): void {
    if (action instanceof Pay) {
      const pay = action as Pay;
      transfer(pay.to, pay.amount);
    } else if (action instanceof Call) {
      const call = action as Call;
      callUntyped(call.target, call.method, call.args, call.amount);
    } else {
      const change = action as ChangeOwners;
      this.appoint(change.owners, change.threshold);
    }
  }

  private appoint(owners: Address[], threshold: u8): void {
    checkBoard(owners, threshold);
    this.board = { owners, threshold, term: this.board.term + 1 };
    emit(new OwnersChanged(owners, threshold));
  }

  /** An owner may be a contract, such as another wallet. */
  private requireOwner(): Address {
    const caller = transaction.callingAccount();
    assert(this.board.owners.includes(caller), "The caller is not an owner");
    return caller;
  }

  private requireOpen(id: u64): Proposal {
    const proposal = this.proposal(id);
    assert(proposal.isSome, `Proposal ${id} is not open`);
    return proposal.unwrap();
  }
}

/** Refuses a board that could never reach its threshold, or would need no approval at all. */
function checkBoard(owners: Address[], threshold: u8): void {
  assert(owners.length <= MAX_OWNERS, `There can be at most ${MAX_OWNERS} owners`);
  assert(
    threshold >= 1 && threshold <= owners.length,
    "The threshold must be from 1 to the number of owners",
  );
  for (let index = 0; index < owners.length; index++) {
    assert(owners.indexOf(owners[index]) === index, "An owner is listed twice");
    assert(owners[index] !== transaction.currentAccount(), "The wallet cannot own itself");
  }
}
