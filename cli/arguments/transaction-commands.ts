// The commands that `transaction create` and `transaction append` can put in a file.
import { resolve } from "node:path";
import type { Address } from "../../runtime/protocol/address.js";
import type { CommandKind } from "../../runtime/protocol/command.js";
import { readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { readWasmFile } from "../../runtime/workspace/contract-file.js";
import { requireAddress } from "../../runtime/workspace/names.js";
import type { CommandJson } from "../../runtime/workspace/transaction-file.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";
import { between, grays, u32 } from "./flags.js";
import { type NetworkFlags, openNames } from "./network.js";

interface Field {
  /** In the file. */
  name: string;
  flag: string;
  description: string;
  parse?(text: string): unknown;
  /** What the file holds if the flag is left out. Without this, the flag is required. */
  fallback?: null | false;
  /** From the flag's value to the file's. */
  convert?(value: string, lookUp: (name: string) => Address): unknown;
}

function account(name: string, description: string): Field {
  return {
    name,
    flag: `--${name} <address|name>`,
    description,
    convert: (value, lookUp) => lookUp(value),
  };
}

function amount(name: string, description: string): Field {
  return {
    name,
    flag: `--${name.replace("_", "-")} <amount>`,
    description: `${description}: Grays, or as in 1.5XPLL`,
    parse: grays,
  };
}

const operator = account("operator", "the pool's operator");
const upTo = [operator, amount("max_amount", "the most to move")];

const commissionRate: Field = {
  name: "commission_rate",
  flag: "--commission-rate <percent>",
  description: "the operator's share of the pool's rewards",
  parse: between(0, 100),
};

const autoStakeRewards: Field = {
  name: "auto_stake_rewards",
  flag: "--auto-stake-rewards",
  description: "stake each reward as it is paid",
  fallback: false,
};

const contractCode: Field = {
  name: "contract",
  flag: "--contract-code <file>",
  description: "the wasm file, which is read when the transaction is submitted",
  convert: (path) => readWasmFile(path) && resolve(path),
};

const argumentFile: Field = {
  name: "arguments",
  flag: "--arguments <file>",
  description: "a file with its arguments",
  fallback: null,
  convert(path) {
    const { entries } = asUsage(() => readArgumentFile(path));
    return entries.length > 0 ? entries : null;
  },
};

const GROUPS: Record<string, string> = {
  deposit: "Manage a deposit in a pool.",
  stake: "Stake or unstake a deposit.",
  pool: "Manage your own pool.",
};

const COMMANDS: [words: string, kind: CommandKind, description: string, fields: Field[]][] = [
  [
    "transfer",
    "Transfer",
    "Send XPLL.",
    [account("recipient", "who gets it"), amount("amount", "how much")],
  ],
  [
    "deploy",
    "Deploy",
    "Deploy a contract.",
    [
      contractCode,
      {
        name: "cbi_version",
        flag: "--cbi-version <version>",
        description: "0 is the only one so far",
        parse: u32,
      },
    ],
  ],
  [
    "call",
    "Call",
    "Call a contract's method.",
    [
      account("target", "the contract"),
      { name: "method", flag: "--method <name>", description: "the method" },
      argumentFile,
      { ...amount("amount", "what to send along"), fallback: null },
    ],
  ],
  [
    "deposit create",
    "CreateDeposit",
    "Open a deposit.",
    [operator, amount("balance", "what to put in"), autoStakeRewards],
  ],
  ["deposit top-up", "TopUpDeposit", "Add to it.", [operator, amount("amount", "what to add")]],
  ["deposit withdraw", "WithdrawDeposit", "Take out what is not locked.", upTo],
  [
    "deposit update-settings",
    "SetDepositSettings",
    "Choose whether rewards are staked.",
    [operator, autoStakeRewards],
  ],
  ["stake stake", "StakeDeposit", "Stake part of a deposit.", upTo],
  ["stake unstake", "UnstakeDeposit", "Lower a stake.", upTo],
  ["pool create", "CreatePool", "Open a pool.", [commissionRate]],
  ["pool update-settings", "SetPoolSettings", "Change its commission.", [commissionRate]],
  ["pool delete", "DeletePool", "Close it.", []],
];

/** Gives `parent` a subcommand for each, which hands what it describes to `save`. */
export function defineTransactionCommands<Flags extends NetworkFlags>(
  parent: Program,
  save: (flags: Flags, command: CommandJson) => Report,
): void {
  const groups = new Map<string, Program>();
  for (const [words, kind, description, fields] of COMMANDS) {
    const [first, second] = words.split(" ") as [string, string?];
    if (second && !groups.has(first))
      groups.set(first, parent.command(first).description(GROUPS[first]!));
    const command = (groups.get(first) ?? parent).command(second ?? first).description(description);
    const options = fields.map(({ flag, description, parse, fallback }) => {
      const option = command
        .createOption(flag, description)
        .makeOptionMandatory(fallback === undefined);
      command.addOption(parse ? option.argParser(parse) : option);
      return option;
    });
    command.handle((flags: Flags) => {
      const values = fields.map(({ name, convert, fallback }, at) => {
        const given: unknown = command.getOptionValue(options[at]!.attributeName());
        if (given === undefined || !convert) return [name, given ?? fallback];
        const lookUp = (word: string): Address =>
          requireAddress(openNames(flags), word, `--${name}`);
        return [name, convert(given as string, lookUp)];
      });
      return save(flags, values.length > 0 ? { [kind]: Object.fromEntries(values) } : kind);
    });
  }
}
