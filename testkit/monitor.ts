// What is done around each transaction and view of a test chain.
import { paidViewWarning } from "../runtime/abi/paid-view.js";
import type { Chain } from "../runtime/chain/chain.js";
import { setSubject } from "../runtime/contract/events.js";
import { openInits, openInitWarning } from "../runtime/contract/init.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import type { Transaction } from "../runtime/protocol/transaction.js";
import { countCoverage } from "./coverage/counter.js";
import { abiOf, buildOf } from "./debug/builds.js";
import { diagnose } from "./debug/diagnosis.js";
import { canPrint, formatPrint } from "./debug/prints.js";
import { formatTrace, traceOf } from "./debug/trace.js";
import { DEPLOY } from "./gas/tally.js";
import { session } from "./session.js";

export class Monitor {
  /** Replaying costs more than the call did, so it waits until some contract has a `console.log`. */
  private mayPrint: boolean;

  constructor(private readonly chain: Chain) {
    // A fork has contracts that were not deployed on it.
    this.mayPrint = chain.fork !== undefined;
  }

  deployed(code: Uint8Array): void {
    this.mayPrint ||= canPrint(buildOf(code));
  }

  sending(transaction: Pick<Transaction, "signer" | "nonce" | "commands">): void {
    for (const abi of openInits(this.chain.protocol, transaction, abiOf)) {
      const fix = "The deploy of its typed client does both in one transaction.";
      console.warn(`warning: ${openInitWarning(abi)} ${fix}`);
    }
    for (const command of transaction.commands) {
      if (command.kind !== "Call" || !command.amount) continue;
      const code = this.chain.code(command.target);
      const warning = paidViewWarning(code && buildOf(code)?.abi, command);
      if (warning) console.warn(`warning: ${warning}`);
    }
  }

  ran(commands: Command[], outcomes: Outcome[]): void {
    const isUndone = outcomes.some(({ exitCode }) => exitCode !== "Success");
    outcomes.forEach((outcome, index) => {
      const command = commands[index]!;
      this.record(command, outcome);
      if (command.kind === "Call") this.called(command.target, outcome, isUndone);
    });
    // Replaying any outcome runs its whole transaction.
    const last = outcomes.findLast(({ exitCode }) => exitCode !== "NotExecuted");
    if (!last || !commands.some(({ kind }) => kind === "Call")) return;
    if (this.mayPrint) for (const print of diagnose(last).prints) console.log(formatPrint(print));
    if (session.isTracing) console.log(formatTrace(traceOf(last)));
    countCoverage(last);
  }

  /** Lets `toEmit` read the events of an outcome that no typed client made. */
  called(address: Address, outcome: Outcome, isUndone = false): void {
    const wasm = this.chain.code(address);
    const abi = wasm && abiOf(wasm);
    if (wasm && abi) setSubject(outcome, { address, abi, wasm, isUndone });
  }

  private record(command: Command, { exitCode, gasUsed }: Outcome): void {
    if (exitCode !== "Success") return;
    if (command.kind === "Deploy") {
      this.deployed(command.contract);
      const name = buildOf(command.contract)?.abi.name;
      if (name) session.gas.record(name, DEPLOY, gasUsed);
    } else if (command.kind === "Call") {
      const code = this.chain.code(command.target);
      session.gas.record((code && buildOf(code)?.abi.name) ?? "contract", command.method, gasUsed);
    }
  }
}
