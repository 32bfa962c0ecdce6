import {
  checkControl,
  type Control,
  MAX_MINED_BLOCKS,
} from "../../runtime/rpc/control-messages.js";
import { requireAddress } from "../../runtime/workspace/names.js";
import type { Network } from "../../runtime/workspace/network.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { describeControl, formatTime } from "../../testkit/control-text.js";
import { formatHeading, formatNumber, formatRows } from "../../testkit/style.js";
import { loadContractFile } from "../arguments/contract-file.js";
import { base64url, between, grays } from "../arguments/flags.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import { time, type Time } from "../arguments/time.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

export function define(control: Program): void {
  control.description("Steer a development node, or the local chain: time, balances, snapshots.");
  const add = (name: string, description: string): Program => {
    const command = control.command(name).description(description);
    addNetworkFlags(command);
    return command;
  };
  add("set-time", "Stop the clock: every block has this timestamp until it is set again.")
    .argument(
      "<time>",
      "seconds since 1970, 2030-01-31T12:00:00Z, a step such as +7d, or now",
      time,
    )
    .option("--running", "let the clock run on from there")
    .handle(setTime);
  add("set-balance", "Set an account's balance, in a new block.")
    .argument("<address|name>", "the account")
    .argument("<amount>", "Grays, or as in 1.5XPLL", grays)
    .handle(setBalance);
  add("set-storage", "Set a key of a contract's storage, in a new block.")
    .argument("<address|name>", "the contract")
    .argument("<key>", "in base64url", base64url)
    .argument("<value>", 'in base64url; "" deletes the key', base64url)
    .handle(setStorage);
  add("set-code", "Put a contract at an address, in a new block. The storage stays.")
    .argument("<address|name>", "where")
    .argument("<source|wasm>", "a contract's folder, .ts file or .wasm file")
    .handle(setCode);
  add("mine", "Make blocks, of the transactions that wait or of nothing.")
    .argument("[count]", `up to ${formatNumber(MAX_MINED_BLOCKS)}`, between(1, MAX_MINED_BLOCKS), 1)
    .handle((flags: NetworkFlags, count: number) => run(flags, { kind: "Mine", count }));
  add("next-epoch", "End the epoch now, in a new block.").handle((flags: NetworkFlags) =>
    run(flags, { kind: "NextEpoch" }),
  );
  add("snapshot", "Remember this moment, and print its id.").handle((flags: NetworkFlags) =>
    run(flags, { kind: "Snapshot" }),
  );
  add("revert", "Return to a snapshot. Later blocks and waiting transactions go.")
    .argument("<id>", "what `control snapshot` printed")
    .handle((flags: NetworkFlags, id: string) => run(flags, { kind: "Revert", id }));
}

async function setTime(flags: NetworkFlags & { running?: boolean }, given: Time): Promise<Report> {
  const network = await openNetwork(flags);
  const { nextTime } = await import("../../runtime/rpc/controls.js");
  const time = given.seconds + (given.isRelative ? await nextTime(network.queries) : 0);
  return send(network, { kind: "SetTime", time, running: flags.running === true });
}

async function setBalance(flags: NetworkFlags, name: string, balance: bigint): Promise<Report> {
  const network = await openNetwork(flags);
  const address = requireAddress(network, name, "The account");
  return send(network, { kind: "SetBalance", address, balance });
}

async function setStorage(
  flags: NetworkFlags,
  name: string,
  key: Uint8Array,
  value: Uint8Array,
): Promise<Report> {
  const network = await openNetwork(flags);
  const address = requireAddress(network, name, "The contract");
  return send(network, { kind: "SetStorage", address, key, value });
}

async function setCode(flags: NetworkFlags, name: string, path: string): Promise<Report> {
  const network = await openNetwork(flags);
  const address = requireAddress(network, name, "The contract");
  const contract = await loadContractFile(path, undefined);
  const report = await send(network, { kind: "SetCode", address, code: contract.wasm });
  // A contract's name holds only while the code that it was given for is there.
  const { deployments } = network;
  const known = [name, ...deployments.names()].find(
    (it) => deployments.find(it)?.address === address,
  );
  if (known) deployments.remember({ ...contract, name: known }, address);
  else deployments.rememberAbi(contract);
  return report;
}

async function run(flags: NetworkFlags, control: Control): Promise<Report> {
  return send(await openNetwork(flags), control);
}

async function send(network: Network, control: Control): Promise<Report> {
  asUsage(() => checkControl(control));
  const reply = await network.control(control);
  const { height, time, id } = reply;
  const facts = formatRows([
    ["height", String(height)],
    ["time", `${time}, ${formatTime(time)}`],
  ]);
  return {
    json: { height, time, id, node: network.url },
    text: `${formatHeading(describeControl(control, reply))}\n${facts}`,
  };
}
