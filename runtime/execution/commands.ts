import type { Address } from "../protocol/address.js";
import { CBI_VERSION, type Command, type CommandOf, returnsAmount } from "../protocol/command.js";
import type { Outcome, OutcomeV2 } from "../protocol/receipt.js";
import { asTrap, describeTrap, OutOfGas, Trap } from "../wasm/instance.js";
import { deployProblem } from "../wasm/validity.js";
import type { Context } from "./context.js";
import { Frame } from "./frame.js";
import * as staking from "./staking-commands.js";

/** Who sends a command, and where a Deploy would put its contract. */
export interface Sender {
  actor: Address;
  newAddress?(): Address;
}

function deploy(context: Context, address: Address, command: CommandOf<"Deploy">): void {
  const { cbiVersion } = command;
  if (cbiVersion !== CBI_VERSION) {
    throw new Trap(`The network knows only CBI version ${CBI_VERSION}, not ${cbiVersion}.`);
  }
  if (context.ledger.hasContract(address)) throw new Trap(`${address} already has a contract.`);
  // The state keeps these bytes, and the sender is free to reuse its own.
  const code = new Uint8Array(command.contract);
  const problem = deployProblem(code, context.budget);
  if (problem !== undefined) throw new Trap(problem);
  context.ledger.createContract(address, code, cbiVersion);
}

function call(context: Context, caller: Address, command: CommandOf<"Call">): void {
  const { ledger, gas } = context;
  const { target, method, arguments: args, amount } = command;
  if (amount !== undefined) ledger.transfer(caller, target, amount);
  const code = ledger.hasContract(target) && ledger.code(target);
  if (!code) throw new Trap(`There is no contract at ${target}.`);
  if (gas.left < 0) throw new OutOfGas();
  const request = { caller, target, method, arguments: args, amount, depth: 0 };
  const trap = new Frame(context, request, code).run();
  if (trap) throw gas.left < 0 ? new OutOfGas() : trap;
}

function dispatch(context: Context, { actor, newAddress }: Sender, command: Command): void {
  switch (command.kind) {
    case "Transfer":
      return context.ledger.transfer(actor, command.recipient, command.amount);
    case "Deploy":
      return deploy(context, newAddress!(), command);
    case "Call":
      return call(context, actor, command);
    case "CreatePool":
      return staking.createPool(context, actor, command);
    case "SetPoolSettings":
      return staking.setPoolSettings(context, actor, command);
    case "DeletePool":
      return staking.deletePool(context, actor);
    case "CreateDeposit":
      return staking.createDeposit(context, actor, command);
    case "SetDepositSettings":
      return staking.setDepositSettings(context, actor, command);
    case "TopUpDeposit":
      return staking.topUpDeposit(context, actor, command);
    case "WithdrawDeposit":
      return staking.withdrawDeposit(context, actor, command);
    case "StakeDeposit":
      return staking.stakeDeposit(context, actor, command);
    case "UnstakeDeposit":
      return staking.unstakeDeposit(context, actor, command);
  }
}

function runAlone(context: Context, sender: Sender, command: Command): OutcomeV2 {
  const { gas, observer } = context;
  observer?.enterCommand?.(command, sender.actor);
  let trap: Error | undefined;
  try {
    dispatch(context, sender, command);
    if (gas.left < 0) throw new OutOfGas();
  } catch (error) {
    trap = asTrap(error);
  }
  // A failed command keeps the logs and return value that it had made.
  const outcome: OutcomeV2 = {
    kind: command.kind,
    exitCode: !trap ? "Success" : trap instanceof OutOfGas ? "GasExhausted" : "Failed",
    gasUsed: BigInt(gas.settle()),
    returnValue: context.returnValue ?? new Uint8Array(),
    logs: context.logs,
  };
  if (trap) outcome.error = describeTrap(trap);
  context.logs = [];
  context.returnValue = undefined;
  observer?.leaveCommand?.(outcome);
  return outcome;
}

/** A deferred command has no receipt of its own: it adds to that of the call that asked for it. */
function merge(context: Context, outcome: Outcome, deferred: OutcomeV2): void {
  outcome.gasUsed += deferred.gasUsed;
  outcome.exitCode = deferred.exitCode;
  if (deferred.error) outcome.error = `The deferred ${deferred.kind} failed. ${deferred.error}`;
  if (context.protocol === "v1") outcome.returnValue = deferred.returnValue;
  else if (returnsAmount(deferred.kind)) {
    outcome.returnValue = deferred.error ? new Uint8Array(8) : deferred.returnValue;
  }
}

/** Runs a command, and then those that its contracts deferred. */
export function runCommand(context: Context, sender: Sender, command: Command): OutcomeV2 {
  const outcome = runAlone(context, sender, command);
  for (const deferred of context.deferred.splice(0)) {
    if (outcome.exitCode !== "Success") break;
    merge(context, outcome, runAlone(context, deferred, deferred.command));
  }
  return outcome;
}
