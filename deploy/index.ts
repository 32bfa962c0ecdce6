// `pchain-as/deploy`: scripts whose named steps happen once on each network.
import type { SendOptions } from "../runtime/chain/options.js";
import { setExplainer } from "../runtime/contract/call-error.js";
import type { Contract, ContractType } from "../runtime/contract/contract.js";
import type { Network } from "../runtime/contract/network.js";
import type { Address } from "../runtime/protocol/address.js";
import { mismatch } from "../runtime/protocol/json-shape.js";
import { Keystore } from "../runtime/workspace/keystore.js";
import { chooseSender, chooseSigner, requireAddress } from "../runtime/workspace/names.js";
import { DEFAULT_DATA_FOLDER, type Names, openNetwork } from "../runtime/workspace/network.js";
import { askNewPassword, askPassword } from "../runtime/workspace/password.js";
import { explainFailure } from "../testkit/debug/explanation.js";
import { readFlags } from "./flags.js";
import { Journal } from "./journal.js";
import { Live } from "./live.js";
import { takeLock } from "./lock.js";
import { printLine, warn } from "./output.js";
import { Rehearsal } from "./rehearsal.js";
import { Run } from "./run.js";
import { Trial } from "./trial.js";

type Options = Pick<SendOptions, "from" | "gasLimit">;

/** What a script is given. Its functions may be taken out of it. */
export interface Script {
  /** The address of `--from`. */
  readonly signer: Address;
  readonly isDryRun: boolean;
  /** A step that deploys a contract and calls its `@init`. The command knows it by `name`. */
  deploy<Methods, Storage, Init, Events>(
    name: string,
    contract: ContractType<Methods, Storage, Init, Events>,
    ...options: Init extends { args: unknown }
      ? [options: Options & Init]
      : [options?: Options & Init]
  ): Promise<Contract<Methods, Storage>>;
  /** A step of one call. If it is done, `send` still runs, and the call gives what it gave then. */
  call<T>(name: string, send: () => PromiseLike<T>): Promise<T>;
  /** The client of a contract that is deployed already, by its name or address. */
  at<Methods, Storage, Init, Events>(
    name: string,
    contract: ContractType<Methods, Storage, Init, Events>,
  ): Contract<Methods, Storage>;
  /** The address of a stored key, a contract or a development account. */
  address(name: string): Address;
}

function scriptOf(run: Run, names: Names): Omit<Script, "signer" | "isDryRun"> {
  // It has all that a typed client asks of a network.
  const network = run as unknown as Network;
  const address = (name: string): Address =>
    run.addressOf(name) ?? requireAddress(names, name, "The name");
  const checked = <T extends { deploy: unknown }>(contract: T): T =>
    typeof contract?.deploy === "function"
      ? contract
      : mismatch("The second argument", "what a client file exports", contract);
  return {
    address,
    at: (name, contract) => checked(contract).at(network, address(name)),
    deploy: async (name, contract, ...options) =>
      run.step(name, () => contract.deploy(network, ...options), checked(contract).abi),
    async call(name, send) {
      if (typeof send === "function") return run.step(name, send);
      // A call that was made in place has been refused already, which this error explains.
      Promise.resolve(send).catch(() => {});
      return mismatch(
        "The second argument of call",
        "a function, as in () => token.mint(5n)",
        send,
      );
    },
  };
}

async function play(
  steps: (script: Script) => Promise<void>,
  run: Run,
  script: Script,
): Promise<void> {
  try {
    await steps(script);
    await run.drain();
  } finally {
    await run.stop();
  }
}

/**
 * Runs a deploy script on the network that the process's flags name. Steps that are recorded as
 * done are skipped, and one that an earlier run was stopped in is taken up again.
 *
 * @example
 * await runScript(async ({ deploy, call }) => {
 *   const counter = await deploy("counter", Counter);
 *   await call("start at 5", () => counter.add(5n));
 * });
 */
export async function runScript(steps: (script: Script) => Promise<void>): Promise<void> {
  setExplainer(explainFailure);
  const trial = Trial.current();
  if (trial) {
    const run = new Run(trial, trial.names, "this run", undefined);
    const { address: signer } = chooseSigner(trial.names, undefined);
    return trial.track(
      play(steps, run, { ...scriptOf(run, trial.names), signer, isDryRun: false }),
    );
  }
  const flags = readFlags(process.argv.slice(2));
  const { dryRun: isDryRun = false, priorityFeePerGas, dataDir = DEFAULT_DATA_FOLDER } = flags;
  const network = await openNetwork(flags, new Keystore({ askPassword, askNewPassword, warn }));
  const { address: signer } = await chooseSender(network, flags.from);
  const release = isDryRun ? undefined : await takeLock();
  try {
    const place = network.url ?? "the local chain";
    printLine(`${isDryRun ? "A dry run" : "Running"} on ${place}, as ${flags.from ?? "alice"}.`);
    const journal = await Journal.open(network, dataDir);
    const stage = isDryRun
      ? new Rehearsal(network.queries, journal, priorityFeePerGas)
      : new Live(network, journal, priorityFeePerGas);
    await stage.prepare();
    const run = new Run(stage, network, journal.path, flags.from);
    await play(steps, run, { ...scriptOf(run, network), signer, isDryRun });
    printLine(await stage.summary());
  } finally {
    release?.();
  }
}
