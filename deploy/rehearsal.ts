// A dry run: the steps run here, one block each, on state that is fetched from the network.
import { type Head, nextTimestamp } from "../runtime/chain/block-builder.js";
import { Blockchain, type ViewCall } from "../runtime/chain/blockchain.js";
import { commandsOf, type Draft } from "../runtime/chain/deployment.js";
import type { ViewOptions } from "../runtime/chain/options.js";
import { BLOCK_GAS_LIMIT } from "../runtime/execution/gas.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { contractAddress, type Transaction } from "../runtime/protocol/transaction.js";
import { unsignedTransaction } from "../runtime/protocol/transaction.js";
import { FetchedState } from "../runtime/rpc/fetched-state.js";
import type { Queries } from "../runtime/rpc/queries.js";
import { formatXpll } from "../runtime/workspace/amounts.js";
import type { Step } from "../runtime/workspace/script-record.js";
import { formatNumber } from "../testkit/style.js";
import type { Journal } from "./journal.js";
import { printStep, warn } from "./output.js";
import { type Attempt, failureOf, type Request, resultOf, type Stage } from "./step.js";

/** Each is needed only where a key depends on a value that was read before. */
const MAX_ROUNDS = 100;

interface Planned {
  draft: Draft;
  signer: Address;
  gasLimit?: bigint;
}

interface Played {
  transaction: Transaction;
  receipt: Receipt;
  fee: bigint;
  /** What the signer lacks for this step and those before it. */
  debt: bigint;
}

/** A chain, and what each signer has been lent on it. */
interface Scene {
  chain: Blockchain;
  debts: Map<Address, bigint>;
}

export class Rehearsal implements Stage {
  private fetched!: FetchedState;
  private head!: Head;
  private readonly planned: Planned[] = [];
  /** Steps that a run was stopped in, and that have happened since. */
  private readonly landed = new Map<string, Step>();
  private readonly debts = new Map<Address, bigint>();
  private readonly total = { gas: 0n, fee: 0n, amount: 0n };

  constructor(
    private readonly queries: Queries,
    private readonly journal: Journal,
    private readonly priorityFeePerGas = 0n,
  ) {}

  async prepare(): Promise<void> {
    const { queries } = this;
    await this.journal.catchUp();
    for (const [name, step] of this.journal.steps) {
      if (step.result) continue;
      const receipt = await queries.receipt(step.hash);
      if (!receipt) printStep("waiting", name, "was sent and may still happen", step.hash);
      else if (!failureOf(receipt)) this.landed.set(name, { ...step, result: resultOf(receipt) });
    }
    this.head = await queries.latestHeader();
    this.fetched = new FetchedState(queries, await queries.protocol());
  }

  recorded(name: string): Step | undefined {
    const step = this.journal.steps.get(name);
    return step?.result ? step : this.landed.get(name);
  }

  async perform({ name, title, intent, draft, gasLimit }: Request): Promise<Attempt> {
    const plan = { draft, signer: intent.from, gasLimit };
    const { transaction, receipt, fee, debt } = await this.settle((scene) =>
      this.play(scene, plan),
    );
    const failed = failureOf(receipt);
    if (failed) {
      printStep("failed", name, title, "would fail");
      return { failed };
    }
    const { hash, signer, nonce } = transaction;
    const amount = BigInt(intent.amount ?? 0);
    this.planned.push(plan);
    this.debts.set(signer, debt);
    this.total.gas += receipt.gasUsed;
    this.total.fee += fee;
    this.total.amount += amount;
    const { protocol } = this.fetched.state;
    const address = intent.wasm_hash && contractAddress(protocol, signer, nonce);
    const cost = `${formatNumber(receipt.gasUsed)} gas  ${formatXpll(fee)}`;
    printStep("planned", name, title, cost, amount ? `and sends ${formatXpll(amount)}` : undefined);
    return { done: { ...intent, hash, nonce: String(nonce), address, result: resultOf(receipt) } };
  }

  view(call: ViewCall, { gasLimit = BLOCK_GAS_LIMIT }: ViewOptions): Promise<Outcome> {
    return this.settle(({ chain }) => chain.view(call, gasLimit, {}));
  }

  simulate(draft: Draft, signer: Address, { gasLimit }: ViewOptions): Promise<Receipt> {
    return this.settle((scene) => this.play(scene, { draft, signer, gasLimit }).receipt);
  }

  code(address: Address): Promise<Uint8Array | undefined> {
    return this.settle(({ chain }) => chain.state.code(address));
  }

  storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.settle(({ chain }) => chain.state.storage(address, key));
  }

  async summary(): Promise<string> {
    for (const [signer, debt] of this.debts) {
      if (debt > 0n) warn(`${signer} has at least ${formatXpll(debt)} too little for these steps.`);
    }
    const { gas, fee, amount } = this.total;
    const count = this.planned.length;
    const steps = `${count} step${count === 1 ? "" : "s"}`;
    const sent = amount > 0n ? `, and send ${formatXpll(amount)}` : "";
    return `${steps} would cost ${formatXpll(fee)} for ${formatNumber(gas)} gas${sent}. Nothing was sent or recorded.`;
  }

  /** The cost is wanted before the key is funded, so the signer is lent what it lacks. */
  private play(
    { chain, debts }: Scene,
    { draft, signer, gasLimit = BLOCK_GAS_LIMIT }: Planned,
  ): Played {
    const block = chain.begin(this.queries.hints?.time ?? nextTimestamp(chain.head));
    const { priorityFeePerGas } = this;
    const price = block.baseFeePerGas + priorityFeePerGas;
    const nonce = block.state.nonce(signer);
    const commands = commandsOf(draft, block.state.protocol, signer, nonce);
    const amounts = commands.map((it) => (it.kind === "Call" && it.amount) || 0n);
    const needed = amounts.reduce((sum, amount) => sum + amount, gasLimit * price);
    const balance = block.state.balance(signer);
    const loan = needed > balance ? needed - balance : 0n;
    block.state.setBalance(signer, balance + loan);
    const fees = { gasLimit, maxBaseFeePerGas: block.baseFeePerGas, priorityFeePerGas };
    const transaction = unsignedTransaction({ signer, nonce, commands, ...fees });
    const receipt = block.add(transaction, {})!;
    const left = block.state.balance(signer) - loan;
    block.state.setBalance(signer, left > 0n ? left : 0n);
    const debt = (debts.get(signer) ?? 0n) + (left < 0n ? -left : 0n);
    debts.set(signer, debt);
    chain.commit(block);
    return { transaction, receipt, fee: receipt.gasUsed * price, debt };
  }

  /**
   * Runs `work` after the planned steps, until it reads nothing that has not been fetched. What is
   * fetched goes in beneath those steps, so they are played again each time.
   */
  private async settle<T>(work: (scene: Scene) => T): Promise<T> {
    const { fetched } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await fetched.fetchMissing();
      const chain = new Blockchain(fetched.state.fork(), this.head, false);
      const scene = { chain, debts: new Map<Address, bigint>() };
      try {
        for (const plan of this.planned) this.play(scene, plan);
        const result = work(scene);
        if (fetched.isComplete) return result;
      } catch (error) {
        if (fetched.isComplete) throw error;
      }
    }
    throw new PchainError("This step reads too much of the network's state for a dry run.");
  }
}
