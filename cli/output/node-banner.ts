// What a node says when it is ready.
import { EXPLORER_PATH } from "../../explorer/index.js";
import { fundedAccounts } from "../../runtime/chain/accounts.js";
import { type Fork, FORK_ROOTS_NOTICE } from "../../runtime/chain/fork.js";
import { genesisValidator } from "../../runtime/chain/genesis.js";
import { printable } from "../../runtime/protocol/text.js";
import type { RunningNode, StartOptions } from "../../runtime/workspace/start-node.js";
import { formatTime } from "../../testkit/control-text.js";
import { formatHeading, formatNumber, formatRows, type Row } from "../../testkit/style.js";
import type { Report } from "./report.js";

function forkRows({ info }: Fork, { fork }: StartOptions): Row[] {
  const source = [info.url, fork?.file].filter(Boolean).join(", saved in ");
  return [["fork of", `${printable(source)}, from block ${info.height}`]];
}

/** A data folder keeps the clock as a control left it, which is easy to forget. */
function clockRows({ node }: RunningNode): Row[] {
  const clock = node.clock();
  if (!clock) return [];
  const state = clock.runsSince === undefined ? "stopped" : "running";
  return [["clock", `${state}, at ${formatTime(node.hints().time)}`]];
}

export function nodeWarnings({ node, isExposed }: RunningNode, { host }: StartOptions): string[] {
  const warnings: string[] = [];
  if (isExposed) {
    warnings.push(
      `Anyone who can reach this machine at ${printable(host!)} can spend from every account, use the controls, and read your contracts' sources in the explorer. There is no password. On another machine, give the command --allow-development-keys, or a Client allowDevelopmentKeys.`,
    );
  }
  if (node.fork) {
    warnings.push(
      "A transaction that is signed with a real key for this fork may be valid on the network too. Send as any address instead, with no key: --from <address>.",
      FORK_ROOTS_NOTICE,
    );
  }
  return warnings;
}

export function describeNode(running: RunningNode, options: StartOptions): Report {
  const { node, url } = running;
  const { dataDir, blockTime } = options;
  const { protocol, history, fork } = node;
  const accounts = fundedAccounts().map(({ name, address, privateKey }) => ({
    name,
    public_key: address,
    private_key: privateKey,
  }));
  const explorer = url + EXPLORER_PATH;
  const pace = blockTime ? `one every ${blockTime} s` : "one per transaction";
  const facts = formatRows([
    ["explorer", explorer],
    ["protocol", protocol],
    ...(fork ? forkRows(fork, options) : []),
    ["blocks", `${pace}, ${formatNumber(history.settings().epochLength)} to an epoch`],
    ...clockRows(running),
    ["kept in", `${printable(dataDir ?? "memory")}, at height ${history.head().height}`],
    ["validator", genesisValidator()],
  ]);
  const keys = formatRows(
    [
      ["account", `${"public key".padEnd(43)}  private key`],
      ...accounts.map((it): Row => [it.name, `${it.public_key}  ${it.private_key}`]),
    ],
    "validator".length,
  );
  const caution = "Everyone knows these keys. Never send them anything of value.";
  const origin = fork && {
    url: fork.info.url,
    height: fork.info.height,
    block_hash: fork.info.blockHash,
  };
  return {
    json: { url, explorer, accounts, protocol, validator: genesisValidator(), fork: origin },
    text: `${formatHeading(`Listening on ${url}`)}\n${facts}\n\n${keys}\n\n${caution}\n`,
  };
}
