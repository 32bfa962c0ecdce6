import { expect } from "vitest";
import { ALICE } from "../session.js";
import { BOB, CAROL, type Deployed, type Stage } from "./stage.js";

const SOURCE = "examples/multisig";

function callOf(contract: Deployed, method: string, ...values: unknown[]) {
  const { target, arguments: args = [], amount = 0n } = contract.command(method, ...values);
  return { kind: "Call", target, method, args, amount };
}

export async function multisig(stage: Stage): Promise<Deployed> {
  await stage.refuse(SOURCE, [[ALICE, BOB], 3]);
  await stage.refuse(SOURCE, [[ALICE, BOB], 2], 1n);
  const wallet = await stage.deploy(SOURCE, [[ALICE, BOB, CAROL], 2]);
  const accomplice = await stage.deploy(SOURCE, [[wallet.address, ALICE], 1]);
  wallet.with({ amount: 1000n }).succeeds("deposit");

  let count = 0n;
  function agreeOn(action: object): bigint {
    wallet.succeeds("propose", action);
    wallet.fails("execute", count);
    wallet.with({ from: BOB }).succeeds("approve", count);
    return count++;
  }

  const payment = agreeOn({ kind: "Pay", to: CAROL, amount: 300n });
  wallet.succeeds("execute", payment);
  wallet.fails("execute", payment);
  wallet.succeeds("execute", agreeOn(callOf(accomplice.with({ amount: 7n }), "deposit")));

  const stale = agreeOn({ kind: "Pay", to: CAROL, amount: 1n });
  const owners = [ALICE, BOB, accomplice.address];
  wallet.succeeds("execute", agreeOn({ kind: "ChangeOwners", owners, threshold: 2 }));
  wallet.fails("execute", stale);

  // The same order of the accomplice fails inside the wallet's `execute`, and succeeds outside it.
  const inner = agreeOn({ kind: "Pay", to: CAROL, amount: 50n });
  accomplice.succeeds("propose", callOf(wallet, "execute", inner));
  wallet.fails("execute", agreeOn(callOf(accomplice, "execute", 0n)));
  accomplice.succeeds("execute", 0n);
  expect(stage.session.state.balance(wallet.address)).toBe(1000n - 300n - 7n - 50n);
  return wallet;
}
