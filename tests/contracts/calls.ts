import { Address, blockchain, callContract, callUntyped, crypto } from "pchain-as/assembly";
import { ExternalContract, FastMap, FixedBytes, log, network } from "pchain-as/assembly";
import { serialize, storage, transaction, transfer, Vector } from "pchain-as/assembly";

@useContract
declare class Peer extends ExternalContract {
  join(text: string, numbers: u16[]): string;
  received(): u64;
  increment(): u32;
  append(entry: string): void;
  replace_row(): void;
  read_count(): u32;
  fail(): void;
}

@useContract("BwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwc")
declare class Fixed extends ExternalContract {
  static read_count(): u32;
}

@borsh
class Context {
  caller: Address = transaction.callingAccount();
  self: Address = transaction.currentAccount();
  amount: u64 = transaction.amount();
  internal: bool = transaction.isInternalCall();
  hash: Uint8Array = transaction.transactionHash();
  method: string = transaction.method();
  args: Uint8Array[] = transaction.rawArguments();
  height: u64 = blockchain.blockNumber();
  time: u32 = blockchain.timestamp();
  previous: Uint8Array = blockchain.prevBlockHash();
  balance: u64 = blockchain.balance();
}

function self(): Peer {
  return new Peer(transaction.currentAccount());
}

@contract
export class Calls {
  count: u32 = 0;
  entries: string[] = [];
  history: Vector<u32> = new Vector<u32>();
  rows: FastMap<u8, Vector<u8>> = new FastMap<u8, Vector<u8>>();

  @view
  join(text: string, numbers: u16[]): string {
    return text + numbers.join("+");
  }

  @call
  received(): u64 {
    return transaction.amount();
  }

  @call
  increment(): u32 {
    this.history.push(this.count);
    return ++this.count;
  }

  @call
  append(entry: string): void {
    this.entries.push(entry);
  }

  @call
  replace_row(): void {
    this.rows.set(0, new Vector<u8>());
  }

  @view
  read_count(): u32 {
    return this.count;
  }

  @view
  state(): string {
    return `${this.count} ${this.entries.join()} ${this.history.toArray().join()}`;
  }

  @call
  fail(): void {
    throw new Error("on purpose");
  }

  @call
  context(marker: u8): Context {
    log(serialize(marker), transaction.currentAccount());
    return new Context();
  }

  @view
  typed(peer: Address): string {
    return new Peer(peer).join("é", [1, 2]);
  }

  @view
  fixed(): u32 {
    return Fixed.read_count();
  }

  @call
  pay(peer: Address, amount: u64): u64 {
    return new Peer(peer).withAmount(amount).received();
  }

  @call
  untyped(peer: Address, method: string, args: Uint8Array[]): Uint8Array | null {
    return callUntyped(peer, method, args);
  }

  @call
  wrong_type(peer: Address): u64 {
    return callContract<u64>(peer, "read_count");
  }

  @call
  call_failing(peer: Address): void {
    this.count = 5;
    new Peer(peer).fail();
  }

  @call
  reenter(): u32[] {
    this.count = 10;
    this.history.push(0);
    this.entries.push("before");
    const inner = self().increment();
    self().append("inner");
    this.entries.push("after");
    this.history.push(1);
    return [inner, this.count];
  }

  @call
  hold_across_call(conflicts: bool, changes: bool): void {
    const entries = this.entries;
    if (conflicts) self().append("inner");
    else self().increment();
    if (changes) entries.push("held");
  }

  @call
  hold_row_across_call(): void {
    this.replace_row();
    const row = this.rows.get(0).unwrap();
    self().replace_row();
    row.push(1);
  }

  @call
  send(recipient: Address, amount: u64): void {
    transfer(recipient, amount);
  }

  @view
  hashes(data: Uint8Array): Uint8Array[] {
    return [crypto.sha256(data), crypto.keccak256(data), crypto.ripemd(data)];
  }

  @view
  verify(message: string, signature: FixedBytes<64>, signer: Address): bool {
    return crypto.verifyEd25519Signature(message, signature, signer);
  }

  @call
  store(key: string, value: Uint8Array): Uint8Array | null {
    const before = storage.get(key);
    if (value.length) storage.set(key, value);
    else storage.remove(key);
    return before;
  }

  @view
  network_state(key: Uint8Array): Uint8Array | null {
    return storage.getNetworkState(key);
  }

  @call
  stake(operator: Address): void {
    network.deferCreateDeposit(operator, 1000, false);
    network.deferSetDepositSettings(operator, true);
    network.deferTopupDeposit(operator, 500);
    network.deferStakeDeposit(operator, 700);
    network.deferUnstakeDeposit(operator, 200);
    network.deferWithdrawDeposit(operator, 300);
  }
}
