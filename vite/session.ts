// A development node, on which the project is deployed afresh whenever its sources change.
import { dirname, isAbsolute, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Compilers } from "../compiler/project/compilers.js";
import { findContracts, type Found } from "../compiler/project/find.js";
import { Seen } from "../compiler/sources/seen.js";
import { loadScript } from "../deploy/load.js";
import { describeError, printError } from "../deploy/output.js";
import { Trial } from "../deploy/trial.js";
import { explorer } from "../explorer/index.js";
import type { Address } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { printable } from "../runtime/protocol/text.js";
import { Deployments } from "../runtime/workspace/deployments.js";
import { DEFAULT_DATA_FOLDER } from "../runtime/workspace/network.js";
import { type RunningNode, startNode } from "../runtime/workspace/start-node.js";
import { abiOf } from "../testkit/debug/builds.js";
import { describeEvent } from "../testkit/node-log.js";
import { formatHeading, formatRows } from "../testkit/style.js";
import { buildContracts, type Project } from "./project.js";
import { Reasons } from "./reasons.js";

/** The contracts by their steps' names, or why there are none. */
export type State = { addresses: ReadonlyMap<string, Address> } | { problem: string };

/** What one deploy was made from, and what it wrote. */
interface Round {
  contracts: Found[];
  sources: Seen;
  files: string[];
}

/** Other files in the contracts' folders, such as an editor's, must not cost the page its state. */
async function untilOutdated(project: Project, round: Round, signal: AbortSignal): Promise<void> {
  for (;;) {
    const seen = new Seen(round.sources.stamps);
    const contracts = findContracts(project.contracts, seen);
    if (round.sources.hasChanged() || !isDeepStrictEqual(contracts, round.contracts)) return;
    await seen.untilChanged(signal);
  }
}

export class Session {
  /** While a deploy is under way, this waits for it. */
  state!: Promise<State>;
  readonly reasons = new Reasons();
  running!: RunningNode;
  private deployments!: Deployments;
  private addresses = new Map<string, Address>();
  /** The node answers while they work, and outlives one that crashes. */
  private readonly compilers = new Compilers();
  private readonly closing = new AbortController();

  /** @param onChange Is called after each deploy but the first, with the files that were written. */
  static async start(project: Project, onChange: (files: string[]) => void): Promise<Session> {
    const session = new Session();
    session.running = await session.listen(project.port).catch(() => session.listen(0));
    session.deployments = new Deployments(DEFAULT_DATA_FOLDER, session.running.url);
    void session.follow(project, onChange);
    return session;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.state;
    this.compilers.close();
    await this.running.close();
    this.forgetNames();
  }

  private forgetNames(): void {
    for (const name of this.addresses.keys()) this.deployments.forget(name);
    this.addresses = new Map();
  }

  private listen(port: number): Promise<RunningNode> {
    return startNode({
      port,
      routes: (node) => [explorer(node, { names: () => this.addresses })],
      onEvent: (event, { protocol }) => {
        this.reasons.note(event);
        for (const line of describeEvent(protocol, event, abiOf)) console.log(line);
      },
      onError: printError,
    });
  }

  private async follow(project: Project, onChange: (files: string[]) => void): Promise<void> {
    const { signal } = this.closing;
    for (let isFirst = true; !signal.aborted; isFirst = false) {
      const round = { contracts: findContracts(project.contracts), sources: new Seen(), files: [] };
      if (!isFirst) console.log("\nA source has changed.");
      this.state = this.deploy(project, round).catch((error: unknown) => {
        printError(error);
        return { problem: describeError(error) };
      });
      await this.state;
      if (!isFirst) onChange(round.files);
      await untilOutdated(project, round, signal).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    }
  }

  private async deploy(
    project: Project,
    { contracts, sources: seen, files }: Round,
  ): Promise<State> {
    const script = resolve(project.script);
    if (!seen.look(script)) {
      throw new PchainError(
        `There is no deploy script ${script}. Start Vite in the project's folder, or name the script in dapp({ script }).`,
      );
    }
    const options = { seen, compile: this.compilers.compile };
    const { builds, files: written } = await buildContracts(project, contracts, options);
    files.push(...written);
    for (const warning of builds.flatMap(({ warnings }) => warnings)) console.warn(warning);

    // The script must not find the contracts of the last deploy by their names.
    this.forgetNames();
    const trial = new Trial(this.running.node, this.running.url);
    try {
      await trial.host(() => loadScript(script, (id) => isAbsolute(id) && seen.look(resolve(id))));
    } catch (error) {
      // It may import a file that is yet to be written.
      seen.list(dirname(script));
      throw error;
    }

    for (const [name, { address, abi }] of trial.steps) {
      if (!address) continue;
      this.addresses.set(name, address);
      // The command can then call it by name.
      this.deployments.remember({ name, abi, wasm: (await trial.code(address))! }, address);
    }
    const rows = [...this.addresses].map(([name, address]) => [printable(name), address] as const);
    console.log(`${formatHeading(`Ran ${printable(project.script)}`)}\n${formatRows(rows)}`);
    return { addresses: this.addresses };
  }
}
