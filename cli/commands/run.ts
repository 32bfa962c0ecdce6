import {
  addAmountFlag,
  addMethodArguments,
  addProtocolFlags,
  addSendFlags,
} from "../arguments/flags.js";
import { addInitFlags, callOnFreshChain, type FreshFlags } from "../arguments/fresh-chain.js";
import { addTraceFlag, explainedReport, type TraceFlags } from "../output/debugging.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = FreshFlags & TraceFlags;

export function define(command: Program): void {
  command
    .description("Build a contract, deploy it on a fresh chain in memory, and call a method.")
    .argument("<source|wasm>", "a contract's folder, .ts file or .wasm file");
  addMethodArguments(command);
  addAmountFlag(command);
  addInitFlags(command);
  addSendFlags(command);
  addTraceFlag(command);
  addProtocolFlags(command);
  command.handle(run);
}

async function run(flags: Flags, path: string, method: string, words: string[]): Promise<Report> {
  const call = await callOnFreshChain(flags, path, method, words);
  const report = await explainedReport(call, flags);
  return { ...report, json: { ...report.json, address: call.target?.address } };
}
