// It runs in a page, and as it is in Node.
import { Chain, defineContract } from "pchain-as";

/** Every receipt and block of a few transactions, as JSON. */
export async function play({ abi, wasm, large, ...options }) {
  const chain = await Chain.create(options);
  chain.setTime(1_700_000_000);
  const steps = [];
  const note = (outcome) => steps.push({ outcome, hash: outcome.hash, block: chain.block() });
  const deploying = defineContract(abi, wasm).deploy(chain, { args: ["é😀", "T", 2, 1000n] });
  const token = await deploying;
  note(await deploying.outcome());
  for (const amount of [5n, 5000n]) {
    note(await token.transfer(chain.accounts[1].address, amount).outcome());
  }
  const deployed = chain.deploy(Uint8Array.from(large));
  note(deployed);
  note(chain.call(deployed.address, "run"));
  note(chain.nextEpoch());
  const plain = (_, value) =>
    typeof value === "bigint" || value instanceof Uint8Array ? `${value}` : value;
  return JSON.stringify(steps, plain);
}

globalThis.play = play;
