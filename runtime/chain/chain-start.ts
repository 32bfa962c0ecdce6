// From the options of `Chain.create` to what a chain starts with.
import type { ExecutionOptions } from "../execution/context.js";
import { loadFastKeccak } from "../platform/keccak.js";
import type { Block } from "../protocol/block.js";
import { PchainError } from "../protocol/errors.js";
import type { Protocol, Transaction } from "../protocol/transaction.js";
import type { WorldState } from "../state/world-state.js";
import { type EngineName, loadEngine } from "../wasm/engine.js";
import { type Limits, resolveLimits } from "../wasm/limits.js";
import { type Head, MinedBlock } from "./block-builder.js";
import type { Fork, ForkOptions } from "./fork.js";
import { genesisState } from "./genesis.js";
import { checkEpochLength, checkOptions, checkProtocol } from "./options.js";

export interface ChainOptions {
  engine?: EngineName;
  protocol?: Protocol;
  limits?: Partial<Limits>;
  /** Ends an epoch at each multiple of this height. Without it, only `nextEpoch` ends one. */
  epochLength?: number;
  /** Starts from the latest block of the node at this URL, or from a saved fork. It needs Node. */
  fork?: string | ForkOptions;
}

export interface LatestBlock extends Head {
  readonly transactions: Transaction[];
  seal(): Block;
}

export interface ChainStart {
  state: WorldState;
  block: LatestBlock;
  execution: ExecutionOptions & { limits: Limits };
  epochLength?: number;
  fork?: Fork;
}

export async function startChain(options: ChainOptions): Promise<ChainStart> {
  checkOptions(options, ["engine", "protocol", "limits", "epochLength", "fork"]);
  const { engine, protocol, limits, epochLength } = options;
  if (protocol !== undefined) checkProtocol(protocol);
  if (epochLength !== undefined) checkEpochLength(epochLength);
  const execution = { limits: resolveLimits(limits), engine: await loadEngine(engine) };
  await loadFastKeccak();
  if (options.fork === undefined) {
    const state = genesisState(protocol ?? "v1");
    return { state, block: MinedBlock.genesis(state), execution, epochLength };
  }
  const fork = await (await import("#fork")).openFork(options.fork);
  if (protocol !== undefined && protocol !== fork.protocol) {
    throw new PchainError(
      `The origin runs ${fork.protocol}, so its fork cannot run ${protocol}. Leave out the option protocol.`,
    );
  }
  const { header } = fork;
  const block = {
    ...header,
    transactions: [],
    seal: () => ({ header, transactions: [], receipts: [] }),
  };
  return { state: fork.startState(), block, execution, epochLength, fork };
}
