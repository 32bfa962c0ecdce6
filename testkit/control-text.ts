// What a control did, in words, for the node's log and for the command.
import { findDevelopmentAccount } from "../runtime/chain/accounts.js";
import type { Address } from "../runtime/protocol/address.js";
import { printable } from "../runtime/protocol/text.js";
import type { Control, ControlReply } from "../runtime/rpc/control-messages.js";
import { formatXpll } from "../runtime/workspace/amounts.js";
import { formatNumber } from "./style.js";

export function formatTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

function nameOf(address: Address): string {
  return findDevelopmentAccount(address)?.name ?? address;
}

export function describeControl(control: Control, { id }: ControlReply): string {
  switch (control.kind) {
    case "SetTime":
      return `${control.running ? "run the clock from" : "stop the clock at"} ${formatTime(control.time)}`;
    case "SetBalance":
      return `set the balance of ${nameOf(control.address)} to ${formatXpll(control.balance)}`;
    case "SetStorage":
      return `${control.value.length > 0 ? "set" : "delete"} a key of ${nameOf(control.address)}`;
    case "SetCode":
      return `put ${formatNumber(control.code.length)} bytes of code at ${nameOf(control.address)}`;
    case "Mine":
      return `mine ${formatNumber(control.count)} block${control.count === 1 ? "" : "s"}`;
    case "NextEpoch":
      return "end the epoch";
    case "Snapshot":
      return `snapshot ${id}`;
    case "Revert":
      return `revert to ${printable(control.id)}`;
  }
}
