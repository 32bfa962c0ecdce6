// Contracts by name and values by ABI, on top of a session. Every step says how it must end.
import { expect } from "vitest";
import { type Build, compile } from "../../../compiler/index.js";
import { decodeResult, encodeArguments } from "../../../runtime/abi/values.js";
import type { Command, CommandOf } from "../../../runtime/protocol/command.js";
import { contractAddress, type Protocol } from "../../../runtime/protocol/transaction.js";
import { loadEngine } from "../../../runtime/wasm/engine.js";
import { resolveLimits } from "../../../runtime/wasm/limits.js";
import { Random } from "../random.js";
import { sweep } from "../scenarios/host-calls.js";
import { openPool } from "../scenarios/staking.js";
import { ALICE, named, type Sending, Session } from "../session.js";

export const [BOB, CAROL] = [named("bob"), named("carol")];
export const PEOPLE = [ALICE, BOB, CAROL];

const builds = new Map<string, Promise<Build>>();

export function build(source: string): Promise<Build> {
  if (!builds.has(source)) builds.set(source, compile(source));
  return builds.get(source)!;
}

type Terms = Sending & { amount?: bigint };

export class Deployed {
  constructor(
    private readonly stage: Stage,
    readonly build: Build,
    readonly address: string,
    private readonly terms: Terms = {},
  ) {}

  with(terms: Terms): Deployed {
    return new Deployed(this.stage, this.build, this.address, { ...this.terms, ...terms });
  }

  command(method: string, ...values: unknown[]): CommandOf<"Call"> {
    const args = encodeArguments(this.build.abi, method, values);
    const { address: target, terms } = this;
    return { kind: "Call", target, method, arguments: args, amount: terms.amount };
  }

  /** It is tried first with Grays, if it takes none, and then short of gas. */
  succeeds(method: string, ...values: unknown[]): void {
    const { session, sweeps } = this.stage;
    const command = this.command(method, ...values);
    if (this.build.abi.methods.find(({ name }) => name === method)!.nonPayable) {
      this.with({ amount: 1n }).fails(method, ...values);
    }
    if (sweeps) sweep(session, [command], 5, this.terms);
    expect(session.send([command], this.terms)!.exitCode, method).toBe("Success");
  }

  fails(method: string, ...values: unknown[]): void {
    const receipt = this.stage.session.send([this.command(method, ...values)], this.terms);
    expect(receipt!.exitCode, method).toBe("Failed");
  }

  view(method: string, ...values: unknown[]): unknown {
    const args = this.command(method, ...values).arguments;
    const [outcome] = this.stage.session.view(this.address, method, args)!.outcomes;
    expect(outcome!.exitCode, method).toBe("Success");
    return decodeResult(this.build.abi, method, outcome!.returnValue);
  }
}

/** Three funded people, of whom Alice runs a pool. */
export class Stage {
  private constructor(
    readonly session: Session,
    readonly random: Random,
    /** Whether calls are also tried with many gas limits. */
    readonly sweeps: boolean,
  ) {
    for (const person of PEOPLE) session.fund(person);
    openPool(session, random, ALICE);
  }

  static async create(protocol: Protocol, seed: number, sweeps: boolean): Promise<Stage> {
    // Generated lengths ask for more memory than a local call gets by default.
    const limits = resolveLimits({ memoryBytes: 2 ** 32 });
    const session = new Session(protocol, { engine: await loadEngine(), limits });
    return new Stage(session, new Random(seed), sweeps);
  }

  /**
   * Deploys and runs the init, if there is one, in one transaction. On the way, an init with an
   * argument too many must leave no contract, and a second init must fail.
   */
  async deploy(source: string, values: unknown[] = [], amount?: bigint): Promise<Deployed> {
    const contract = await build(source);
    const { init } = contract.abi;
    if (init) {
      this.failToDeploy(contract, (deployed) => {
        const call = deployed.with({ amount }).command(init, ...values);
        return { ...call, arguments: [...(call.arguments ?? []), Uint8Array.of(0)] };
      });
    }
    const { deployed, exitCodes } = this.sendDeploy(contract, (next) =>
      init ? [next.with({ amount }).command(init, ...values)] : [],
    );
    expect(exitCodes, source).toEqual(init ? ["Success", "Success"] : ["Success"]);
    if (init) deployed.with({ amount }).fails(init, ...values);
    return deployed;
  }

  /** A deploy whose init refuses these values, or this amount. */
  async refuse(source: string, values: unknown[], amount?: bigint): Promise<void> {
    const contract = await build(source);
    this.failToDeploy(contract, (next) =>
      next.with({ amount }).command(contract.abi.init!, ...values),
    );
  }

  private failToDeploy(contract: Build, init: (deployed: Deployed) => Command): void {
    const { deployed, exitCodes } = this.sendDeploy(contract, (next) => [init(next)]);
    expect(exitCodes).toEqual(["Success", "Failed"]);
    expect(this.session.state.code(deployed.address)).toBeUndefined();
    this.session.inspect(deployed.address);
  }

  private sendDeploy(contract: Build, after: (deployed: Deployed) => Command[]) {
    const { session } = this;
    const address = contractAddress(session.protocol, ALICE, session.state.nonce(ALICE));
    const deployed = new Deployed(this, contract, address);
    const receipt = session.send(
      [{ kind: "Deploy", contract: contract.wasm, cbiVersion: 0 }, ...after(deployed)],
      { gasLimit: 10n ** 10n },
    );
    return { deployed, exitCodes: receipt!.outcomes.map(({ exitCode }) => exitCode) };
  }
}
