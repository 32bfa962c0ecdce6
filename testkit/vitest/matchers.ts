import { findDevelopmentAccount } from "../../runtime/chain/accounts.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable, quote } from "../../runtime/protocol/text.js";
import { diagnose, formatStackFrame } from "../debug/diagnosis.js";
import { formatNumber } from "../style.js";
import { balanceChange, type BalanceOf } from "./balances.js";
import { type BytesPattern, type Equals, searchFor, show } from "./emitted.js";
import { outcomeOf, successOf } from "./received.js";

/** Each takes a call that has not been awaited, or an outcome, and must itself be awaited. */
export interface ContractMatchers {
  /** The call fails, with a message that contains this text or matches this pattern. */
  toFailWith(message?: string | RegExp): Promise<void>;
  /**
   * The call succeeds, and the contract itself emits this event, with at least these fields.
   *
   * @param emitter The client of a contract that the call reached, to look for its event instead.
   */
  toEmit(event: string, fields?: object, emitter?: { address: string }): Promise<void>;
  /** The call succeeds, and one of its logs has this topic and, if given, this value. */
  toEmit(topic: BytesPattern, value?: BytesPattern): Promise<void>;
  /**
   * The call succeeds, and changes these accounts' Grays by these amounts, its fee aside.
   *
   * @param balanceOf Reads some other balance instead, such as `token.balance_of`.
   */
  toChangeBalances(changes: Record<string, bigint>, balanceOf?: BalanceOf): Promise<void>;
  /** The call succeeds, and its receipt has exactly this much gas, or is within these bounds. */
  toUseGas(
    gas: bigint | number | { atLeast?: bigint | number; atMost?: bigint | number },
  ): Promise<void>;
}

interface Verdict {
  pass: boolean;
  message(): string;
  actual?: unknown;
  expected?: unknown;
}

type Matcher<Expected extends unknown[]> = (
  this: { equals: Equals },
  received: unknown,
  ...expected: Expected
) => Promise<Verdict>;

/** `toEmit` has two forms, and tells them apart itself. */
type Matchers = { toEmit: Matcher<unknown[]> } & {
  [Name in Exclude<keyof ContractMatchers, "toEmit">]: Matcher<Parameters<ContractMatchers[Name]>>;
};

/** A message is only ever shown for the wrong verdict, so one that passed was negated. */
function verdict(pass: boolean, claim: string, fact: () => string): Verdict {
  return { pass, message: () => `Expected the call ${pass ? "not " : ""}to ${claim}, ${fact()}` };
}

export const matchers: Matchers = {
  async toFailWith(received, expected) {
    const outcome = await outcomeOf(received, "toFailWith");
    const claim = expected === undefined ? "fail" : `fail with ${show(expected)}`;
    if (outcome.exitCode === "Success") return verdict(false, claim, () => "but it succeeded.");
    const { reason = "", stack } = diagnose(outcome);
    const pass =
      expected instanceof RegExp ? reason.search(expected) >= 0 : reason.includes(expected ?? "");
    // Without the "at", a test runner leaves these lines in the message, where they belong.
    const lines = stack.map((frame) => `\n  in ${printable(formatStackFrame(frame))}`);
    return verdict(pass, claim, () => `but it failed with ${show(reason)}${lines.join("")}`);
  },

  async toEmit(received, ...expected) {
    const search = searchFor(expected, this.equals);
    const { pass, claim, fact } = search(await successOf(received, "toEmit"));
    return verdict(pass, claim, fact);
  },

  async toChangeBalances(received, changes, balanceOf) {
    const outcome = await successOf(received, "toChangeBalances");
    const [actual, expected]: Record<string, bigint>[] = [{}, {}];
    if (Object.keys(changes).length === 0) throw new PchainError("Name an account and its change.");
    for (const [account, change] of Object.entries(changes)) {
      const name = findDevelopmentAccount(account)?.name ?? account;
      actual![name] = await balanceChange(outcome, account, balanceOf);
      expected![name] = BigInt(change);
    }
    const pass = Object.keys(actual!).every((name) => actual![name] === expected![name]);
    const list = (all: Record<string, bigint>): string =>
      Object.entries(all)
        .map(([name, change]) => `${name} ${change > 0n ? "+" : ""}${change}`)
        .join(", ");
    const claim = `change balances by ${list(expected!)}`;
    return {
      ...verdict(pass, claim, () => `but they changed by ${list(actual!)}.`),
      actual,
      expected,
    };
  },

  async toUseGas(received, gas) {
    const { gasUsed } = await successOf(received, "toUseGas");
    const { atLeast, atMost } = typeof gas === "object" ? gas : { atLeast: gas, atMost: gas };
    if (atLeast === undefined && atMost === undefined) {
      throw new PchainError(`toUseGas takes a figure, or { atLeast, atMost }, got ${quote(gas)}.`);
    }
    const bounds = [
      ...(atLeast === undefined ? [] : [`at least ${formatNumber(atLeast)}`]),
      ...(atMost === undefined ? [] : [`at most ${formatNumber(atMost)}`]),
    ];
    const wanted = atLeast === atMost ? formatNumber(atMost!) : bounds.join(" and ");
    const pass = gasUsed >= (atLeast ?? gasUsed) && gasUsed <= (atMost ?? gasUsed);
    return verdict(pass, `use ${wanted} gas`, () => `but it used ${formatNumber(gasUsed)}.`);
  },
};
