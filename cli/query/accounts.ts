import { readArgumentFile } from "../../runtime/protocol/argument-file.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { printable } from "../../runtime/protocol/text.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { base64url } from "../flags.js";
import { requireAddress } from "../names.js";
import { outcomeJson } from "../outcome.js";
import type { Program } from "../program.js";
import { outcomeRecord } from "../records.js";
import { asUsage } from "../report.js";
import { formatHeading, formatNumber } from "../../testkit/style.js";
import { ask, found, recordReport } from "./shared.js";

export function defineAccountQueries(query: Program): void {
  const byAddress = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .requiredOption("--address <address|name>", "the account");

  const counters = {
    balance: "An account's balance, in grays.",
    nonce: "An account's next nonce.",
  };
  for (const field of ["balance", "nonce"] as const) {
    ask(byAddress(field, counters[field]), async (network, flags: { address: string }) => {
      const account = await network.queries.account(
        requireAddress(network, flags.address, "--address"),
      );
      return recordReport(account[field], { [field]: account[field] });
    });
  }

  const contract = byAddress("contract", "Save a contract's code.");
  contract.option("--destination <file>", "where it goes", "code.wasm");
  ask(contract, async (network, flags: { address: string; destination: string }) => {
    const address = requireAddress(network, flags.address, "--address");
    const code = found(
      (await network.queries.account(address, true)).contract,
      `contract at ${address}`,
    );
    replaceFile(flags.destination, code);
    const text = formatHeading(
      `Wrote ${printable(flags.destination)}, ${formatNumber(code.length)} bytes`,
    );
    return { json: { file: flags.destination, size: code.length }, text };
  });

  const storage = byAddress("storage", "The value at a key of a contract's storage.");
  storage.requiredOption("--key <base64url>", "the key", base64url);
  ask(storage, async (network, flags: { address: string; key: Uint8Array }) => {
    const address = requireAddress(network, flags.address, "--address");
    const value = toBase64url(
      (await network.queries.storage(address, flags.key)) ?? new Uint8Array(),
    );
    return recordReport(value, { value });
  });

  const view = query
    .command("view")
    .description("Call a method that only reads.")
    .requiredOption("--target <address|name>", "the contract")
    .requiredOption("--method <name>", "the method")
    .option("--arguments <file>", "a file with its arguments");
  ask(view, async (network, flags: { target: string; method: string; arguments?: string }) => {
    const { method, arguments: file } = flags;
    const target = requireAddress(network, flags.target, "--target");
    const args = file === undefined ? undefined : asUsage(() => readArgumentFile(file)).encoded;
    const outcome = await network.view({ target, method, arguments: args }, {});
    const record = outcomeRecord(await network.queries.protocol(), outcome);
    return {
      ...recordReport(record, outcomeJson(outcome)),
      failed: outcome.exitCode !== "Success",
    };
  });
}
