import type { ExecutionOptions } from "../execution/context.js";
import type { Receipt } from "../execution/transition.js";
import { type QuorumCertificate, type Vote, voteCodec } from "../protocol/block.js";
import { serialize } from "../protocol/codec.js";
import type { OutcomeV2 } from "../protocol/receipt.js";
import { signTransaction } from "../protocol/transaction.js";
import { NetworkAccount } from "../state/network-account.js";
import { readEpochAhead } from "../state/read-ahead.js";
import type { WorldState } from "../state/world-state.js";
import { developmentSigner, VALIDATOR_NAME } from "./accounts.js";
import { BlockBuilder, genesisCertificate, type Head, MinedBlock } from "./block-builder.js";
import { BLOCKS_PER_EPOCH } from "./genesis.js";
import { runView, type ViewCall } from "./view.js";

export type { ViewCall };

/** The genesis validator's vote for a block. */
function certify({ height, hash }: Head): QuorumCertificate {
  const vote: Vote = { ...genesisCertificate(), view: height + 1n, block: hash };
  const signature = developmentSigner(VALIDATOR_NAME).sign(serialize(voteCodec, vote));
  return { ...vote, signatures: [signature] };
}

/** A state and its latest block. `Chain` and the node both grow one of these. */
export class Blockchain {
  /**
   * @param isLinked Whether each block names its parent. That needs the hash of every block, or
   * else every state since genesis kept for working it out later.
   */
  constructor(
    public state: WorldState,
    public head: Head,
    private readonly isLinked: boolean,
  ) {}

  /** Starts a block. Nothing changes until it is committed. */
  begin(timestamp: number, height = this.head.height + 1n): BlockBuilder {
    return new BlockBuilder(this.state.fork(), this.head, height, timestamp);
  }

  commit(builder: BlockBuilder): MinedBlock {
    const block = new MinedBlock(builder, this.isLinked ? certify(this.head) : undefined);
    this.state.restore(builder.state);
    this.head = block;
    return block;
  }

  /** Whether the next block is the one that ends an epoch of this many blocks. */
  isEpochDue(epochLength: number): boolean {
    return (this.head.height + 1n) % BigInt(epochLength) === 0n;
  }

  /** Ends the epoch as if every validator had proposed its full share of a day's blocks. */
  endEpoch(timestamp: number): { block: MinedBlock; receipt: Receipt } {
    readEpochAhead(this.state);
    const builder = this.begin(timestamp);
    const validators = NetworkAccount.of(this.state).validators.all();
    const proposedBlocks = new Map(validators.map(({ operator }) => [operator, BLOCKS_PER_EPOCH]));
    builder.performance = { blocksPerEpoch: BLOCKS_PER_EPOCH, proposedBlocks };
    const transaction = signTransaction(
      {
        nonce: this.state.nonce(builder.proposer),
        commands: [{ kind: "NextEpoch" }],
        gasLimit: 0n,
        maxBaseFeePerGas: builder.baseFeePerGas,
        priorityFeePerGas: 0n,
      },
      developmentSigner(VALIDATOR_NAME),
      this.state.protocol,
    );
    const receipt = builder.add(transaction, {})!;
    return { block: this.commit(builder), receipt };
  }

  view(call: ViewCall, gasLimit: bigint, options: ExecutionOptions): OutcomeV2 {
    return runView(this.state, call, gasLimit, options);
  }
}
