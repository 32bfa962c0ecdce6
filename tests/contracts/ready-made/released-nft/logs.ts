// PRFC-2's logs. Their values are empty, and a token's id goes into a topic as its bare text.
import { Address, concatBytes, log, serialize } from "pchain-as/assembly";

function logTopic(tag: u8, rest: Uint8Array): void {
  log(concatBytes(serialize(tag), rest), "");
}

export function logTransferFrom(id: string, from: Address, to: Address | null): void {
  logTopic(0, concatBytes(concatBytes(id, from), serialize<Address | null>(to)));
}

export function logSetSpender(id: string, spender: Address | null): void {
  logTopic(1, concatBytes(id, serialize<Address | null>(spender)));
}

export function logSetOperator(owner: Address, operator: Address, approved: bool): void {
  logTopic(2, concatBytes(concatBytes(owner, operator), serialize(approved)));
}
