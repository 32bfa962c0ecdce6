// What each control does to a node's chain.
import { MAX_KEY_BYTES } from "../execution/ledger.js";
import { CBI_VERSION } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";
import type { Control, ControlReply } from "../rpc/control-messages.js";
import type { WorldState } from "../state/world-state.js";
import { Budget, resolveLimits } from "../wasm/limits.js";
import { deployProblem } from "../wasm/validity.js";
import { machineTime, readClock, writeClock } from "./clock.js";
import type { Mempool } from "./mempool.js";
import type { Miner } from "./miner.js";
import { findSnapshot, saveSnapshot } from "./snapshots.js";

/** The control asks for what cannot be done. Nothing has changed. */
export class ControlError extends PchainError {}

/**
 * State changes in a block of its own, with no transactions. So a header's state hash is always
 * that of the state which is served, and each transaction can be run again from its block's parent.
 */
function edit(miner: Miner, mempool: Mempool, change: (state: WorldState) => void): void {
  miner.endEpochIfDue(mempool);
  const block = miner.begin();
  change(block.state);
  miner.commit(block);
}

function revert(miner: Miner, mempool: Mempool, id: string): void {
  const moment = findSnapshot(miner.store, id);
  if (!moment) {
    throw new ControlError(
      `This chain has no snapshot ${quote(id)}. Those of a chain in memory end with its node.`,
    );
  }
  for (const pending of mempool.all()) {
    const error = new PchainError("The chain was reverted.");
    miner.events.push({ kind: "dropped", transaction: mempool.read(pending), error });
    mempool.remove(pending);
  }
  miner.history.returnTo(moment.blockHash);
  writeClock(miner.store, moment.clock);
  miner.catchUp();
}

/** To be called inside `miner.change`. */
export function applyControl(
  miner: Miner,
  mempool: Mempool,
  control: Control,
): Omit<ControlReply, "height" | "time"> | void {
  const { store, blocks } = miner;
  switch (control.kind) {
    case "SetTime": {
      const runsSince = control.running ? machineTime() : undefined;
      return writeClock(store, { time: control.time, runsSince, height: blocks.head.height });
    }
    case "SetBalance":
      return edit(miner, mempool, (state) => state.setBalance(control.address, control.balance));
    case "SetStorage": {
      const { address, key, value } = control;
      if (key.length > MAX_KEY_BYTES) {
        throw new ControlError(`A key has at most ${MAX_KEY_BYTES} bytes, got ${key.length}.`);
      }
      return edit(miner, mempool, (state) => state.setStorage(address, key, value));
    }
    case "SetCode": {
      const { address, code } = control;
      const problem = deployProblem(code, new Budget(resolveLimits(miner.execution.limits)));
      if (problem !== undefined) throw new ControlError(problem);
      return edit(miner, mempool, (state) => state.setContract(address, code, CBI_VERSION));
    }
    case "Mine":
      for (let made = 0; made < control.count; made++) miner.mine(mempool);
      return;
    case "NextEpoch": {
      const receipt = miner.endEpoch(mempool);
      return { receipt, validatorChanges: receipt.validatorChanges };
    }
    case "Snapshot":
      return { id: saveSnapshot(store, { blockHash: blocks.head.hash, clock: readClock(store) }) };
    case "Revert":
      return revert(miner, mempool, control.id);
  }
}
