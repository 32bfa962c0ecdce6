// What the wallet's API can send: one transfer, or one call without an amount.
import type { Command } from "../protocol/command.js";
import { WalletError } from "./wallet-error.js";

/** The wallet has no amount, of which zero is as good as none, and always a list of arguments. */
export function plain(command: Command): Command {
  if (command.kind !== "Call") return command;
  return { ...command, arguments: command.arguments ?? [], amount: command.amount || undefined };
}

/** The commands as a wallet would send them. Throws if it could not send all that they say. */
export function forWallet(commands: Command[]): Command[] {
  const refuse = (what: string, fix = "Use a signer or a key for it."): never => {
    throw new WalletError("unsupported", `The wallet cannot ${what}. ${fix} Nothing was sent.`);
  };
  const other = commands.find(({ kind }) => kind !== "Transfer" && kind !== "Call");
  if (other?.kind === "Deploy") refuse("deploy a contract", "Use `pchain-as deploy`, or a signer.");
  if (other) refuse(`send the command ${other.kind} for a page`);
  if (commands.length !== 1) refuse(`send a transaction of ${commands.length} commands, only of 1`);
  const command = plain(commands[0]!);
  if (command.kind === "Call" && command.amount) refuse("send an amount with a call");
  return [command];
}
