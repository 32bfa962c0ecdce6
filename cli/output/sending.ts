// What the user sees between signing and the receipt. All of it goes to standard error.
import { constants } from "node:os";
import type { Address } from "../../runtime/protocol/address.js";
import type { Hash } from "../../runtime/protocol/hash.js";
import { printable } from "../../runtime/protocol/text.js";
import { UnsettledError } from "../../runtime/rpc/errors.js";
import { paint } from "../../testkit/style.js";
import { FailureWithFacts, reportError, showStatus } from "./report.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const TICK_MS = 1000;

/** What it takes to find a transaction again. */
export interface InFlight {
  hash: Hash;
  /** Of the contract that it deploys; the last, if there are several. */
  address?: Address;
  addresses?: Address[];
  /** What that contract is called once the deploy is confirmed. */
  name?: string;
}

function unsettled(problem: string, url: string, facts: InFlight): FailureWithFacts {
  const { hash, address, addresses = address ? [address] : [], name } = facts;
  const node = /^[\w.:/%@+-]+$/.test(url) ? url : `"${url}"`;
  const lines = [
    problem,
    `  hash     ${hash}`,
    ...addresses.map((it) => `  address  ${it}`),
    ...(name === undefined ? [] : [`  name     ${printable(name)}, if the deploy succeeds`]),
    `  look up  pchain-as query receipt --hash ${hash} --url ${node}`,
  ];
  return new FailureWithFacts(lines.join("\n"), { ...facts, node: url });
}

/**
 * Runs `send`, which calls `announce` before a transaction leaves for the node at `url`. From then
 * on, no way of ending leaves the user without its hash.
 */
export async function watchSending<T>(
  url: string,
  send: (announce: (facts: InFlight) => void) => Promise<T>,
): Promise<T> {
  let latest: InFlight | undefined;
  let ticker: NodeJS.Timeout | undefined;

  function stop(): void {
    clearInterval(ticker);
    showStatus("");
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }

  function interrupt(signal: (typeof SIGNALS)[number]): void {
    stop();
    const problem =
      "Interrupted. The transaction may still take effect: look it up before you send it again.";
    reportError(unsettled(problem, url, latest!));
    // A shell goes on to its script's next payment unless the signal itself ends this one.
    if (process.platform !== "win32") process.kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  }

  function announce(facts: InFlight): void {
    if (!latest) {
      for (const signal of SIGNALS) process.on(signal, interrupt);
      const start = Date.now();
      ticker = setInterval(() => {
        showStatus(`Waiting for the node, ${Math.round((Date.now() - start) / 1000)} s`);
      }, TICK_MS);
    }
    const { hash, address, addresses = address ? [address] : [] } = facts;
    const lines = [
      `Sending transaction ${hash}${latest ? ` in place of ${latest.hash}` : ""}`,
      ...addresses.map((it) => `Its contract's address will be ${it}`),
    ];
    latest = facts;
    showStatus("");
    process.stderr.write(`${paint("dim", lines.join("\n"), process.stderr)}\n`);
  }

  try {
    return await send(announce);
  } catch (error) {
    if (!(error instanceof UnsettledError)) throw error;
    throw unsettled(error.message, url, latest ?? { hash: error.hash, address: error.address });
  } finally {
    stop();
  }
}
