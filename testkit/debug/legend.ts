// The names in one transaction: of its accounts, its contracts, their methods and their fields.
import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import type { AbiMethod } from "../../runtime/abi/abi.js";
import { decodeEvent } from "../../runtime/abi/events.js";
import type { Address } from "../../runtime/protocol/address.js";
import type { Command, CommandOf } from "../../runtime/protocol/command.js";
import type { Log } from "../../runtime/protocol/receipt.js";
import { printable } from "../../runtime/protocol/text.js";
import { formatRaw, formatValue, type NameOf } from "../format.js";
import { formatNumber } from "../style.js";
import type { KnownBuild } from "./builds.js";
import { FieldNames, tryDecode } from "./field-names.js";
import { type Access, allSpans, type Span } from "./recording.js";
import { formatTyped, formatTypedEvent } from "./typed-format.js";

export class Legend {
  private readonly builds = new Map<Address, KnownBuild>();
  private readonly fields = new Map<Address, FieldNames>();

  /** @param ownName Names an account before its build or the development accounts do. */
  constructor(
    commands: Span[],
    private readonly ownName?: NameOf,
  ) {
    const spans = allSpans(commands);
    for (const { command, build } of spans) {
      if (command.kind === "Call" && build) this.builds.set(command.target, build);
    }
    const accesses = spans.flatMap(({ children }) => children.filter((it) => "key" in it));
    const teaches = ({ address, key, value, old }: Access): boolean =>
      [value, old].map((bytes) => this.fieldsOf(address).learn(key, bytes)).includes(true);
    // A new collection is filled before its entry is written, so each round finds one more level.
    while (accesses.filter(teaches).length > 0);
  }

  readonly nameOf = (address: string): string | undefined => {
    const given = this.ownName?.(address);
    if (given !== undefined) return given;
    const name = this.builds.get(address)?.abi.name;
    if (name === undefined) return findDevelopmentAccount(address)?.name;
    const isShared = [...this.builds.values()].filter(({ abi }) => abi.name === name).length > 1;
    return printable(isShared ? `${name}@${address.slice(0, 6)}` : name);
  };

  account(address: Address): string {
    return this.nameOf(address) ?? address;
  }

  fieldsOf(address: Address): FieldNames {
    let names = this.fields.get(address);
    names ??= new FieldNames(this.builds.get(address)?.abi, this.nameOf);
    this.fields.set(address, names);
    return names;
  }

  /** The log as an event of the contract that emitted it, if it is one. */
  event(emitter: Address, log: Log): string | undefined {
    const abi = this.builds.get(emitter)?.abi;
    const event = abi && decodeEvent(abi, log);
    return event && formatTypedEvent(abi, event, this.nameOf);
  }

  /** Such as `Token.transfer`. */
  title(command: Command): string {
    if (command.kind !== "Call") return command.kind;
    return `${this.account(command.target)}.${printable(command.method)}`;
  }

  /** Such as `Token.transfer(bob, 5)`. */
  command(command: Command): string {
    if (command.kind === "Deploy") return `Deploy(${formatNumber(command.contract.length)} bytes)`;
    if (command.kind !== "Call") {
      const { kind, ...fields } = command;
      return `${kind} ${formatValue(fields, this.nameOf)}`;
    }
    const parameters = this.methodOf(command)?.parameters;
    const args = (command.arguments ?? []).map((bytes, at) =>
      this.value(command, parameters?.[at]?.type, bytes),
    );
    return `${this.title(command)}(${args.join(", ")})`;
  }

  result(call: CommandOf<"Call">, bytes: Uint8Array): string {
    return this.value(call, this.methodOf(call)?.returns, bytes);
  }

  private methodOf({ target, method }: CommandOf<"Call">): AbiMethod | undefined {
    return this.builds.get(target)?.abi.methods.find(({ name }) => name === method);
  }

  private value(call: CommandOf<"Call">, type: AbiMethod["returns"], bytes: Uint8Array): string {
    if (!type) return formatRaw(bytes);
    const { abi } = this.builds.get(call.target)!;
    const value = tryDecode(abi, type, bytes);
    return value === undefined ? formatRaw(bytes) : formatTyped(abi, type, value, this.nameOf);
  }
}
